-- Which harvest figures may be published. Every block must rest on min_parties interviews or none,
-- and so must whatever is left when any set of gears is subtracted from any set of days. The
-- harvest above the weir is published with the spawners, so it counts as such a set.
-- Grain: site, year, species.
-- Stored: season
with cells as not materialized (
    select
        party.site,
        party.year,
        party.species,
        days.day_block,
        party.above_weir and not total.above_weir_confidential as is_above,
        2 * gears.gear_block + is_above::integer as gear_block,
        sum(party.parties_interviewed) as interviews
    from harvest_party as party
    inner join harvest_total as total
        on party.site = total.site and party.year = total.year and party.species = total.species
    inner join harvest_time_block as days
        on
            party.site = days.site and party.year = days.year and party.species = days.species
            and party.date between days.start_date and days.end_date
    inner join harvest_gear_block as gears
        on
            party.site = gears.site and party.year = gears.year and party.species = gears.species
            and party.gear = gears.gear
    where party.parties_interviewed > 0
    group by all
),

margins as (
    select
        *,
        sum(interviews) over same_days as of_days,
        coalesce(sum(interviews) filter (is_above) over same_days, 0) as above,
        sum(interviews) over (partition by site, year, species, gear_block) as of_gear,
        dense_rank() over (partition by site, year, species order by gear_block) - 1 as gear_bit,
        count(distinct gear_block) over (partition by site, year, species) as gears
    from cells
    window same_days as (partition by site, year, species, day_block)
),

-- Each set of gears is a number, with a bit for each gear. More than 12 are not searched.
gear_sets as (
    select
        *,
        unnest(range(1 << least(gears, 12))) as gear_set
    from margins
),

-- The fewest parties are left when each block of days goes with the side that holds most of it.
exposed_by_days as (
    select
        site,
        year,
        species,
        gear_set,
        min(of_days) as of_days,
        min(of_gear) as of_gear,
        min(gears) as gears,
        sum(interviews * ((gear_set >> least(gear_bit, 12)) & 1)) as in_set,
        least(in_set, sum(interviews) - in_set) as exposed,
        min(least(above, of_days - above)) as exposed_by_side
    from gear_sets
    group by site, year, species, gear_set, day_block
),

exposed_by_sets as (
    select
        site,
        year,
        species,
        least(min(of_days), nullif(sum(exposed_by_side), 0)) as of_days,
        min(of_gear) as of_gear,
        min(gears) as gears,
        nullif(sum(exposed), 0) as exposed
    from exposed_by_days
    group by site, year, species, gear_set
),

fewest as (
    select
        site,
        year,
        species,
        min(of_days) as of_days,
        least(min(of_gear), min(exposed), if(min(gears) > 12, 1, null)) as of_gear
    from exposed_by_sets
    group by site, year, species
)

select
    total.site,
    total.year,
    total.species,
    total.confidential as total_withheld,
    coalesce(fewest.of_days < setting.min_parties, false) as days_withheld,
    coalesce(fewest.of_gear < setting.min_parties, false) as gears_withheld
from harvest_total as total
inner join harvest_setting as setting on total.site = setting.site and total.year = setting.year
left join fewest
    on total.site = fewest.site and total.year = fewest.year and total.species = fewest.species
