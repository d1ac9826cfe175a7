-- Daily harvest as it may be published, with days of few parties merged. The days of a block of
-- weeks are withheld if the weeks are expanded by different factors, which would let them be solved
-- for.
-- Grain: site, year, species, day_block.
-- Column estimate: The interviewed parties' catch, expanded for the missed parties.
with days as (
    select
        days.*,
        blocks.day_block,
        blocks.week_block,
        disclosure.days_withheld or coalesce(
            max(days.most_expansion) over weeks - min(days.least_expansion) over weeks > 1e-9, false
        ) as withheld
    from harvest_by_day as days
    inner join harvest_time_block as blocks
        on
            days.site = blocks.site and days.year = blocks.year and days.species = blocks.species
            and days.start_date = blocks.start_date
    inner join harvest_disclosure as disclosure
        on
            days.site = disclosure.site and days.year = disclosure.year
            and days.species = disclosure.species
    window weeks as (partition by days.site, days.year, days.species, blocks.week_block)
)

select
    site,
    year,
    species,
    day_block,
    week_block,
    min(start_date) as start_date,
    max(end_date) as end_date,
    count(*) > 1 as merged,
    sum(days_open)::integer as days_open,
    sum(days_sampled)::integer as days_sampled,
    sum(parties)::bigint as parties,
    sum(parties_interviewed)::bigint as parties_interviewed,
    sum(parties_missed)::bigint as parties_missed,
    case
        when withheld or (sum(parties) > 0 and sum(parties_interviewed) = 0) then null
        else sum(estimate)
    end as estimate,
    withheld
from days
group by site, year, species, day_block, week_block, withheld
