-- The fishery's open days. Two or more sampled days with no record at the end of the calendar are
-- taken as scheduled and not yet entered, and so is every day from the first of them, unless
-- season.toml says that the season is finished.
-- Grain: site, year, date.
-- Column sampled: True where the crew counted the parties that day, or was to.
-- Column entered: False for a day whose interviews seem still to come.
with latest as (
    select
        site,
        year,
        max(coalesce(end_date, date)) as last_record
    from interview
    group by all
),

days as (
    select
        site,
        year,
        date,
        bool_or(sampled) as sampled
    from fishery_day
    group by all
)

select
    days.*,
    coalesce((season.settings ->> 'finished')::boolean, false)
    or count(*) filter (sampled and date > latest.last_record) over same_season < 2
    or date < min(date) filter (sampled and date > latest.last_record) over same_season as entered
from days
inner join season using (site, year)
left join latest using (site, year)
window same_season as (partition by site, year)
