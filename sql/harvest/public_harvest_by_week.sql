-- Weekly harvest as it may be published, with weeks of few parties merged.
-- Grain: site, year, species, week_block.
with blocks as (
    select
        weeks.site,
        weeks.year,
        weeks.species,
        blocks.week_block,
        min(weeks.start_date) as start_date,
        max(weeks.end_date) as end_date,
        count(*) > 1 as merged,
        sum(weeks.days_open)::integer as days_open,
        sum(weeks.days_sampled)::integer as days_sampled,
        sum(weeks.parties)::bigint as parties,
        sum(weeks.parties_interviewed)::bigint as parties_interviewed,
        sum(weeks.parties_missed)::bigint as parties_missed,
        sum(weeks.estimate) as estimate,
        case
            when bool_or(weeks.estimate is not null and weeks.se is null) then null
            else sqrt(sum(weeks.se * weeks.se))
        end as se,
        bool_or(weeks.se_is_lower_bound) as se_is_lower_bound
    from harvest_by_week as weeks
    inner join harvest_time_block as blocks
        on
            weeks.site = blocks.site and weeks.year = blocks.year
            and weeks.species = blocks.species and weeks.start_date = blocks.start_date
    group by all
)

select
    blocks.site,
    blocks.year,
    blocks.species,
    blocks.week_block,
    blocks.start_date,
    blocks.end_date,
    stat_week(blocks.start_date) as first_week,
    stat_week(blocks.end_date) as last_week,
    blocks.merged,
    blocks.days_open,
    blocks.days_sampled,
    blocks.parties,
    blocks.parties_interviewed,
    blocks.parties_missed,
    if(disclosure.days_withheld, null, blocks.estimate) as estimate,
    if(disclosure.days_withheld, null, blocks.se) as se,
    blocks.se_is_lower_bound,
    disclosure.days_withheld as withheld
from blocks
inner join harvest_disclosure as disclosure
    on
        blocks.site = disclosure.site and blocks.year = disclosure.year
        and blocks.species = disclosure.species
