-- The share of the season's harvest taken by the end of each published block of days, against the
-- share of the escapement that had passed the weir. It may be published.
-- Grain: site, year, species, start_date.
with blocks as (
    select
        days.site,
        days.year,
        days.species,
        min(days.start_date) as start_date,
        max(days.end_date) as end_date,
        coalesce(sum(days.contribution), 0) as harvest
    from harvest_by_day as days
    inner join harvest_time_block as blocks
        on
            days.site = blocks.site and days.year = blocks.year and days.species = blocks.species
            and days.start_date = blocks.start_date
    inner join harvest_disclosure as disclosure
        on
            days.site = disclosure.site and days.year = disclosure.year
            and days.species = disclosure.species
    where not disclosure.days_withheld
    group by days.site, days.year, days.species, blocks.day_block
),

runs as (
    select
        site,
        year,
        species,
        min(date) as first_date,
        list(cumulative_share order by date) as shares
    from weir_day
    group by site, year, species
    having max(cumulative) > 0
)

select
    blocks.site,
    blocks.year,
    blocks.species,
    blocks.start_date,
    blocks.end_date,
    sum(blocks.harvest) over (season order by blocks.start_date) as cumulative_harvest,
    least(cumulative_harvest / sum(blocks.harvest) over season, 1) as harvest_share,
    share_passed(runs.shares, runs.first_date, blocks.end_date, 0) as escapement_share
from blocks
left join runs
    on blocks.site = runs.site and blocks.year = runs.year and blocks.species = runs.species
window season as (partition by blocks.site, blocks.year, blocks.species)
qualify sum(blocks.harvest) over season > 0
