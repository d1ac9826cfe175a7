-- The count day cut into equal periods, each with the passage that its watches stand for. Numbered
-- periods share the day equally. Otherwise a period is the usual time from one watch to the next,
-- or where that varies, its median in whole hours; it is never over four hours.
-- Grain: site, year, species, stage, station, date, period.
-- Stored: season
-- Column period: Number of the period in its day, from 0.
-- Column shift: The shift that usually watches this period; empty where there are no shifts.
-- Column periods: Periods in a day.
-- Column period_minutes: Length of the period.
-- Column fish: Net fish seen in the period; NULL where it has no usable count.
-- Column estimate: The fish seen, expanded to the whole period.
-- Column jack_estimate: The jacks among them.
with numbered as (
    select
        *,
        dense_rank() over (same_station order by shift, period) - 1 as number,
        minute - lag(minute) over (
            partition by site, year, station, species, stage, date order by minute
        ) as gap
    from passage_watch
    where not is_outside
    window same_station as (partition by site, year, station, minute is null)
),

spacing as (
    select
        site,
        year,
        station,
        any_value(day_minutes) as day_minutes,
        median(gap) as usual_gap,
        list(gap) filter (gap is not null) as gaps,
        len(list_filter(gaps, lambda own: own = usual_gap)) >= len(gaps) / 2 as is_regular,
        max(number) filter (minute is null) + 1 as numbered_periods
    from numbered
    inner join passage_setting using (site, year)
    group by site, year, station
),

cut as (
    select
        numbered.*,
        day_minutes,
        coalesce(
            day_minutes / numbered_periods,
            least(if(is_regular, usual_gap, greatest(round(usual_gap / 60), 1) * 60), 240)
        ) as length,
        ceil(round(day_minutes / length, 6))::integer as periods,
        coalesce(floor(minute / length), number)::integer as first_period,
        -- A watch that is longer than a period is shared among those that it covers.
        least(greatest(round(minutes / length), 1), periods - first_period)::integer as covered
    from numbered
    inner join spacing using (site, year, station)
),

shared_out as (
    select
        * exclude (period),
        if(fish is null, null, minutes) as minutes_used,
        unnest(range(first_period, first_period + covered))::integer as period
    from cut
),

shifts as (
    select
        site,
        year,
        station,
        period,
        coalesce(mode(shift order by shift), '') as shift
    from shared_out
    group by all
)

select
    site,
    year,
    species,
    stage,
    station,
    date,
    period,
    shifts.shift,
    periods,
    least(length, day_minutes - period * length) as period_minutes,
    sum(minutes_used / covered order by minute) as minutes,
    sum(shared_out.fish / covered order by minute) as fish,
    period_minutes / sum(minutes_used / covered order by minute) as expansion,
    sum(shared_out.fish / covered order by minute) * expansion as estimate,
    sum(jacks / covered order by minute) filter (shared_out.fish is not null) * expansion
        as jack_estimate
from shared_out
inner join shifts using (site, year, station, period)
group by site, year, species, stage, station, date, period, shifts.shift, periods, period_minutes
