-- Harvest by gear as it may be published, with gears of few parties merged. It is withheld where,
-- set against the daily or weekly figures, it would give away fewer than min_parties parties.
-- Grain: site, year, species, gear_block.
-- Column gear: The gear, or the merged gears.
with blocks as (
    select
        gears.site,
        gears.year,
        gears.species,
        blocks.gear_block,
        string_agg(gears.gear, ', ' order by gears.gear) as gear,
        array_to_string(
            list_sort(list_distinct(flatten(list(string_split(gears.fishery, ', '))))), ', '
        ) as fishery,
        count(*) > 1 as merged,
        sum(gears.parties)::bigint as parties,
        sum(gears.parties_interviewed)::bigint as parties_interviewed,
        sum(gears.parties_missed)::bigint as parties_missed,
        sum(gears.estimate) as estimate,
        if(count(gears.se) = count(gears.estimate), sqrt(sum(gears.se * gears.se)), null) as se,
        bool_or(gears.se_is_lower_bound) as se_is_lower_bound,
        if(count(gears.hours) = count(*), sum(gears.hours), null) as hours,
        if(count(*) = 1, min(gears.catch_per_hour_se), null) as catch_per_hour_se
    from harvest_by_gear as gears
    inner join harvest_gear_block as blocks
        on
            gears.site = blocks.site and gears.year = blocks.year
            and gears.species = blocks.species and gears.gear = blocks.gear
    group by all
)

select
    blocks.site,
    blocks.year,
    blocks.species,
    blocks.gear_block,
    blocks.gear,
    nullif(blocks.fishery, '') as fishery,
    blocks.merged,
    blocks.parties,
    blocks.parties_interviewed,
    blocks.parties_missed,
    if(disclosure.gears_withheld, null, blocks.hours) as hours,
    if(disclosure.gears_withheld, null, blocks.estimate) as estimate,
    if(disclosure.gears_withheld, null, blocks.se) as se,
    blocks.se_is_lower_bound,
    if(disclosure.gears_withheld, null, blocks.estimate / nullif(blocks.hours, 0))
        as catch_per_hour,
    if(disclosure.gears_withheld, null, blocks.catch_per_hour_se) as catch_per_hour_se,
    disclosure.gears_withheld as withheld
from blocks
inner join harvest_disclosure as disclosure
    on
        blocks.site = disclosure.site and blocks.year = disclosure.year
        and blocks.species = disclosure.species
