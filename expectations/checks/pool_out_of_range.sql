-- A pooling that names a stratum or event beyond the last.
-- Severity: warning
-- Table: capture_event
-- When: exists (from season where json_array_length(settings, 'study') > 0)
-- Message: Study {study} has no number {value} to pool: it has at most {available}.
-- Mend: Number strata and events from 1, in order of date.
with counted as (
    select
        site,
        year,
        study,
        greatest(
            count(distinct stratum) filter (marked is not null),
            count(distinct mark_given) filter (phase is distinct from 'recovery'),
            count(distinct week_start(date)) filter (
                phase is distinct from 'recovery' and layout = 'fish'
            ),
            1
        ) as strata,
        greatest(
            max(length(history)),
            count(distinct coalesce(event, date::varchar))
        ) as events,
        count(distinct coalesce(event, date::varchar)) filter (
            examined is not null or layout = 'fish' and phase is distinct from 'marking'
        ) as recoveries
    from capture_event
    group by site, year, study
),

pools as (
    select
        *,
        unnest(['pool_marking', 'pool_recovery', 'pool_events']) as key
    from study_setting
)

select
    p.site,
    p.year,
    p.study,
    p.source_file,
    format('study.{}.{}', p.position, p.key) as column_name,
    list_max(flatten((p.setting -> p.key)::integer[][])) as value,
    case p.key
        when 'pool_marking' then coalesce(nullif(p.marking_strata, 0), c.strata)
        when 'pool_recovery' then coalesce(nullif(p.event_dates, 0), c.recoveries)
        else coalesce(nullif(p.event_dates, 0), c.events)
    end as available
from pools as p
inner join counted as c on p.site = c.site and p.year = c.year and p.study = c.study
where value > available
