-- The share of a day's fish that passes in each period, over the days on which every period was
-- watched. Where those days saw under 50 fish, the periods share alike. So they do in shifts,
-- unless some are missed more than others: they are then no fair sample, and are set aside.
-- A period that was never watched is here only if it belongs to a shift.
-- Grain: site, year, species, stage, station, period.
-- Column period: Number of the period in its day, from 0.
-- Column shift: The shift within which the period is expanded; empty where shifts are not used.
-- Column share: Share of the day's fish that passes in the period, from 0 to 1.
-- Column days_watched: Days on which the period was watched.
-- Column cover: How often it was watched, from 0 to 1 for the period that was watched most: by
--   days, or by the fish of those days if that is less.
-- Column has_pattern: True where the shares come from whole days.
-- Column whole_days: The period's passage on each whole day, in order of date.
with marked as (
    select
        *,
        count(fish) over same_day
        = count(distinct period) filter (fish is not null) over same as is_whole,
        avg(abs(estimate) order by period) over same_day as day_rate,
        min(shift) over same <> max(shift) over same as has_shifts
    from passage_period
    window
        same as (partition by site, year, species, stage, station),
        same_day as (partition by site, year, species, stage, station, date)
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
        sum(day_rate order by date) filter (fish is not null) as run_watched,
        list(estimate order by date) filter (is_whole) as whole_days,
        greatest(list_sum(whole_days), 0) as passed,
        sum(fish) filter (is_whole) as seen
    from marked
    group by site, year, species, stage, station, period, shift, period_minutes, has_shifts
    having days_watched > 0 or has_shifts
),

covered as (
    select
        * exclude (run_watched),
        least(
            days_watched / nullif(max(days_watched) over same, 0),
            run_watched / nullif(max(run_watched) over same, 0)
        ) as own_cover
    from periods
    window same as (partition by site, year, species, stage, station)
),

-- A period that is missed now and then is stood in for by the rest of its shift.
by_shift as (
    select
        * exclude (own_cover),
        if(
            has_shifts and own_cover >= 0.5,
            max(own_cover) over (partition by site, year, species, stage, station, shift), own_cover
        ) as cover
    from covered
),

judged as (
    select
        *,
        if(cover < 0.8, 1 - cover, 0) as shortfall,
        coalesce(
            sum(seen) over same >= 50 and (not has_shifts or avg(shortfall) over same > 0.05), false
        ) as has_pattern
    from by_shift
    window same as (partition by site, year, species, stage, station)
)

select
    * exclude (passed, seen, has_shifts, shortfall) replace (if(has_pattern, '', shift) as shift),
    if(has_pattern, passed / sum(passed) over same, period_minutes / sum(period_minutes) over same)
        as share
from judged
where days_watched > 0 or not has_pattern
window same as (partition by site, year, species, stage, station)
