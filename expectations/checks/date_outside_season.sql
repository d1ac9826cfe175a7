-- A date outside its season: the calendar year, unless season.toml gives `start` and `end`.
-- Severity: error
-- Table: season
-- Message: The date is outside the {year} season, which runs from {first_day} to {last_day}.
-- Mend: Correct the date or the year, in the file or with a line in corrections.csv. A season that
--   crosses New Year needs `start` and `end` in season.toml.
with dated as (
    select
        'weir_daily' as table_name,
        columns('^(site|year|date|end_date|source_.*)$')
    from weir_daily
    union all by name
    select
        'capture_event' as table_name,
        columns('^(site|year|date|end_date|source_.*)$')
    from capture_event
    union all by name
    select distinct
        'interview' as table_name,
        columns('^(site|year|date|end_date|source_.*)$')
    from interview
    union all by name
    select
        'asl_sample' as table_name,
        columns('^(site|year|date|source_.*)$')
    from asl_sample
    union all by name
    select
        'otolith' as table_name,
        columns('^(site|year|date|source_.*)$')
    from otolith
    union all by name
    select
        'fishery_day' as table_name,
        columns('^(site|year|date|source_.*)$')
    from fishery_day
    union all by name
    select
        'visual_survey' as table_name,
        columns('^(site|year|date|source_.*)$')
    from visual_survey
    union all by name
    select
        'water_daily' as table_name,
        columns('^(site|year|date|source_.*)$')
    from water_daily
)

select distinct
    d.*,
    s.start_date as first_day,
    s.end_date as last_day,
    if(d.date between s.start_date and s.end_date, 'end_date', 'date') as column_name,
    if(d.date between s.start_date and s.end_date, d.end_date, d.date) as value
from dated as d
inner join season as s on d.site = s.site and d.year = s.year
where d.date not between s.start_date and s.end_date or d.end_date > s.end_date
