-- The hours of a station's day that were never watched, or seldom and with no daily pattern to
-- allow for it, where that could move the estimate. A pattern needs three whole days to be trusted.
-- Grain: site, year, species, station.
-- Column hours: The hours in words, or the periods where they are only numbered.
-- Column is_never: True where none of them was ever watched.
with days as (
    select
        site,
        year,
        species,
        station,
        max(period_minutes) as length,
        unnest(range(max(periods)))::integer as period
    from passage_period
    where stage = 'adult'
    group by site, year, species, station
),

pattern as (
    select * from passage_pattern
    where stage = 'adult'
),

thin as (
    select
        site,
        year,
        species,
        station,
        period,
        day_starts + period * length as starts,
        day_starts + least((period + 1) * length, day_minutes) as ends,
        coalesce(cover, 0) as own_cover,
        (1 - own_cover) * (ends - starts) / day_minutes as lacking,
        period - row_number() over (partition by site, year, species, station order by period)
            as stretch
    from days
    inner join passage_setting using (site, year)
    left join pattern using (site, year, species, station, period)
    where own_cover = 0 or (own_cover < 0.8 and not (has_pattern and len(whole_days) >= 3))
),

numbered as (
    select
        site,
        year,
        station,
        true as is_numbered
    from passage_watch
    where minute is null
    group by all
),

stretches as (
    select
        site,
        year,
        species,
        station,
        min(period) as first_period,
        min(own_cover) as least_cover,
        max(own_cover) as most_cover,
        sum(lacking order by period) as lacking,
        if(
            any_value(is_numbered),
            if(
                count(*) = 1, 'period ' || (first_period + 1),
                format('periods {} to {}', first_period + 1, max(period) + 1)
            ),
            concat_ws(
                ' to ',
                strftime(date '2000-01-01' + to_minutes(min(starts)::integer), '%H:%M'),
                strftime(date '2000-01-01' + to_minutes(max(ends)::integer), '%H:%M')
            )
        ) as words
    from thin
    left join numbered using (site, year, station)
    group by site, year, species, station, stretch
)

select
    site,
    year,
    species,
    station,
    in_words(list(words order by first_period)[:4] || if(count(*) > 4, ['others'], [])) as hours,
    max(most_cover) = 0 as is_never
from stretches
group by all
having min(least_cover) = 0 or sum(lacking order by first_period) > 0.05
