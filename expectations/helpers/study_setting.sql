-- Each [[study]] of season.toml, numbered from 0 as in its path.
with stated as (
    select
        site,
        year,
        source_file,
        unnest(range(json_array_length(settings, 'study')::bigint)) as position,
        unnest(json_extract(settings, '$.study[*]')) as setting
    from season
)

select
    site,
    year,
    source_file,
    position,
    setting,
    setting ->> 'name' as study,
    coalesce(json_array_length(setting, 'event_dates'), 0) as event_dates,
    coalesce(json_array_length(setting, 'marking_strata'), 0) as marking_strata
from stated
