-- A date outside its season: the calendar year, unless season.toml gives `start` and `end`.
-- Severity: error
-- Table: season
-- Message: The date is outside the {year} season, which runs from {first_day} to {last_day}.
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
    union all by name
    select
        'passage_count' as table_name,
        columns('^(site|year|date|source_.*)$')
    from passage_count
),

declared as (
    select * from kept.site_season
    union all by name
    select columns('^(site|year|start_date|end_date)$') from season
    where declared
),

-- A season with no season.toml leaves to a declared neighbour the days that it claims.
spans as (
    select
        s.site,
        s.year,
        s.start_date,
        s.end_date,
        max(n.end_date) filter (n.year < s.year) as earlier_end,
        min(n.start_date) filter (n.year > s.year) as later_start,
        arg_max(n.year, n.end_date) filter (n.year < s.year) as earlier_year,
        arg_min(n.year, n.start_date) filter (n.year > s.year) as later_year,
        greatest(s.start_date, earlier_end + 1) as first_day,
        least(s.end_date, later_start - 1) as last_day
    from season as s
    left join declared as n on s.site = n.site and not s.declared
    group by s.site, s.year, s.start_date, s.end_date
)

select distinct
    d.*,
    s.first_day,
    s.last_day,
    if(d.date between s.first_day and s.last_day, 'end_date', 'date') as column_name,
    if(d.date between s.first_day and s.last_day, d.end_date, d.date) as value,
    case
        when d.date between s.start_date and s.earlier_end then s.earlier_year
        when d.date between s.later_start and s.end_date then s.later_year
    end as its_year,
    coalesce(
        'The day belongs to the ' || its_year || ' season, which crosses New Year. Load the file '
        || 'with --year ' || its_year || ', or from that season''s folder.',
        'Correct the date or the year, in the file or with a line in corrections.csv. A season '
        || 'that crosses New Year needs `start` and `end` in season.toml.'
    ) as mend
from dated as d
inner join spans as s on d.site = s.site and d.year = s.year
where d.date not between s.first_day and s.last_day or d.end_date > s.last_day
