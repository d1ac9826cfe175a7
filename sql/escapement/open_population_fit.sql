-- What the Jolly-Seber and POPAN estimators make of each study's capture histories. The views
-- named after them set it out in columns.
-- Grain: site, year, species, study.
-- Stored: season
with histories as (
    select
        site,
        year,
        species,
        study,
        list(history order by history) as histories,
        list(n_fish order by history) as counts
    from capture_history
    where n_fish > 0
    group by all
),

-- A pooled event falls at the mean of its members' dates.
event as (
    select
        site,
        year,
        species,
        study,
        pool,
        min(date) as date,
        avg(date - date '2000-01-01') as day,
        day - lag(day) over (partition by site, year, species, study order by pool) as days
    from study_event
    group by site, year, species, study, pool
),

calendar as (
    select
        site,
        year,
        species,
        study,
        list(date order by pool) as dates,
        case
            when count(*) filter (days > 0) = count(*) - 1 then list(days order by pool)[2:]
        end as intervals
    from event
    group by all
)

select
    site,
    year,
    species,
    study,
    calendar.dates,
    calendar.intervals,
    jolly_seber(
        histories.histories, histories.counts, replicates := study.replicates, seed := study.seed
    ) as jolly_seber_fit,
    popan(histories.histories, histories.counts, intervals := calendar.intervals) as popan_fit
from study
left join histories using (site, year, species, study)
left join calendar using (site, year, species, study)
where study.design = 'jolly_seber'
