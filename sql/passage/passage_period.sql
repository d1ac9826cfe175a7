-- The count day cut into equal periods, each with the passage that its watches stand for. Numbered
-- periods share the day equally. Otherwise a period is the usual time from one watch to the next,
-- or where that varies, its median in whole hours; it is never over four hours. Where watches
-- with no fish are left out, they are put back in the periods that were ever watched; or, if the
-- day's hours are given, in every hour.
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
        if(absent_is_zero, quantile_disc(gap, 0.1), median(gap)) as usual_gap,
        list(gap) filter (gap is not null) as gaps,
        len(list_filter(gaps, lambda own: if(absent_is_zero, own % usual_gap = 0, own = usual_gap)))
        >= len(gaps) / 2
        -- Watches at :00 and :10 alone are two in an hour, and not one in every ten minutes.
        and (absent_is_zero or count(distinct minute % 60) >= floor(60 / usual_gap)) as is_regular,
        max(number) filter (minute is null) + 1 as numbered_periods
    from numbered
    inner join passage_setting using (site, year)
    group by site, year, station, absent_is_zero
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

recorded as (
    select
        site,
        year,
        species,
        stage,
        station,
        date,
        period,
        periods,
        length,
        sum(minutes_used / covered order by minute) as minutes,
        sum(fish / covered order by minute) as fish,
        sum(jacks / covered order by minute) filter (shared_out.fish is not null) as jacks
    from shared_out
    group by site, year, species, stage, station, date, period, periods, length
),

schedule as (
    select
        site,
        year,
        species,
        stage,
        station,
        periods,
        length,
        median(minutes) as minutes,
        list(distinct period) filter (fish is not null) as watched,
        list_transform(watched, lambda own: own * length % 60) as past_the_hour,
        list_filter(range(periods), lambda own: if(
            hours_declared, list_contains(past_the_hour, own * length % 60),
            list_contains(watched, own)
        )) as scheduled,
        unnest(generate_series(min(date), max(date), interval 1 day))::date as date
    from recorded
    inner join passage_setting using (site, year)
    where absent_is_zero
    group by site, year, species, stage, station, periods, length, hours_declared
),

every_period as (
    select * from recorded
    union all by name
    select * from (
        select
            * exclude (watched, past_the_hour, scheduled),
            unnest(scheduled)::integer as period,
            0 as fish,
            0 as jacks
        from schedule
    ) as expected
    anti join recorded using (site, year, species, stage, station, date, period)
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
    coalesce(shifts.shift, '') as shift,
    periods,
    least(length, day_minutes - period * length) as period_minutes,
    minutes,
    fish,
    period_minutes / minutes as expansion,
    fish * expansion as estimate,
    jacks * expansion as jack_estimate
from every_period
inner join passage_setting using (site, year)
left join shifts using (site, year, station, period)
