-- The days of harvest_by_day, merged with their neighbours until each block has min_parties
-- interviews. Weeks are merged first and days only within them, so that a week less its days
-- leaves nothing. The blocks are the same for every species.
-- Grain: site, year, species, start_date.
-- Stored: season
with days as (
    select
        days.*,
        setting.min_parties,
        max(days.parties_interviewed) over same_day as interviews,
        days.start_date = min(days.start_date) over same_week as leads_week
    from harvest_by_day as days
    inner join harvest_setting as setting on days.site = setting.site and days.year = setting.year
    window
        same_day as (partition by days.site, days.year, days.start_date),
        same_week as (partition by days.site, days.year, days.week_start)
),

weeks as (
    select
        *,
        if(leads_week, sum(interviews) over same_week, 0) as week_interviews
    from days
    window same_week as (partition by site, year, species, week_start)
),

around_weeks as (
    select
        *,
        list(week_interviews) over (
            season order by start_date rows between unbounded preceding and 1 preceding
        ) as earlier,
        sum(week_interviews) over (season order by start_date desc) as remaining
    from weeks
    window season as (partition by site, year, species)
),

week_blocks as (
    select
        * exclude (earlier, remaining),
        count(*) filter (where leads_week and opens_block(earlier, remaining, min_parties))
            over (partition by site, year, species order by start_date) as week_block
    from around_weeks
),

around_days as (
    select
        *,
        list(interviews) over (
            block order by start_date rows between unbounded preceding and 1 preceding
        ) as earlier,
        sum(interviews) over (block order by start_date desc) as remaining
    from week_blocks
    window block as (partition by site, year, species, week_block)
)

select
    site,
    year,
    species,
    start_date,
    end_date,
    week_start,
    week_block,
    count(*) filter (where opens_block(earlier, remaining, min_parties))
        over (partition by site, year, species order by start_date) as day_block
from around_days
