-- The share of a day's fish that passes in each period, over the days on which every period was
-- watched. Where those days saw under 50 fish, or the day is sampled in shifts, the periods share
-- alike. A period that was never watched is here only if it belongs to a shift.
-- Grain: site, year, species, stage, station, period.
-- Column period: Number of the period in its day, from 0.
-- Column share: Share of the day's fish that passes in the period, from 0 to 1.
-- Column days_watched: Days on which the period was watched.
-- Column has_pattern: True where the shares come from whole days.
-- Column whole_days: The period's passage on each whole day, in order of date.
with marked as (
    select
        *,
        count(fish) over (partition by site, year, species, stage, station, date)
        = count(distinct period) filter (fish is not null) over same as is_whole,
        min(shift) over same <> max(shift) over same as has_shifts
    from passage_period
    window same as (partition by site, year, species, stage, station)
),

periods as (
    select
        site,
        year,
        species,
        stage,
        station,
        period,
        shift,
        period_minutes,
        has_shifts,
        count(fish) as days_watched,
        list(estimate order by date) filter (is_whole) as whole_days,
        greatest(list_sum(whole_days), 0) as passed,
        sum(fish) filter (is_whole) as seen
    from marked
    group by site, year, species, stage, station, period, shift, period_minutes, has_shifts
    having days_watched > 0 or has_shifts
)

select
    * exclude (passed, seen, has_shifts),
    coalesce(sum(seen) over same >= 50, false) and not has_shifts as has_pattern,
    if(has_pattern, passed / sum(passed) over same, period_minutes / sum(period_minutes) over same)
        as share
from periods
window same as (partition by site, year, species, stage, station)
