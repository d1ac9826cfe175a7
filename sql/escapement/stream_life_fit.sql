-- What the stream-life model makes of each open-population study that has dated events and a
-- history for every fish, or that asks for it. An event falls at the mean of its days.
-- Grain: site, year, species, study.
-- Stored: season
-- Column first_date: The day from which the fit counts its days.
with tallied as (
    select * from capture_record
    where layout = 'tally' and problem is null
),

histories as (
    select
        site,
        year,
        species,
        study,
        list(history order by history) as histories,
        list(n_fish order by history) as counts
    from fish_history
    anti join tallied using (site, year, species, study)
    where n_fish > 0
    group by all
),

event as (
    select
        site,
        year,
        species,
        study,
        pool,
        min(min(date)) over (partition by site, year, species, study) as first_date,
        avg((date - date '2000-01-01') + (end_date - date) / 2) - (first_date - date '2000-01-01')
            as day
    from study_event
    group by site, year, species, study, pool
),

calendar as (
    select
        site,
        year,
        species,
        study,
        first_date,
        list(day order by pool) as days,
        count(day) = count(*) as is_dated
    from event
    group by all
)

select
    site,
    year,
    species,
    study,
    calendar.first_date,
    stream_life(histories.histories, histories.counts, calendar.days) as fit
from study
left join histories using (site, year, species, study)
left join calendar using (site, year, species, study)
where
    study.design in ('jolly_seber', 'two_day_trips')
    and (study.method = 'stream_life' or (calendar.is_dated and histories.counts is not null))
