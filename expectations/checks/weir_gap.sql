-- Days between the first and last of the weir that have no row for any species; one finding a
-- season.
-- Severity: warning
-- Table: weir_daily
-- Column: date
-- Message: There is no row for {missing} (days in all: {days}). They count as unknown,
--   not as zero.
-- Mend: Add the days, with count_type not_counted if the weir was out. If the file leaves out days
--   with no fish, set `absent_days = "zero"` under [weir] in season.toml.
with daily as (
    select * from weir_daily as w
    -- Beside a sampled count, fish are taken out only now and then.
    where
        w.stage not in ('smolt', 'kelt')
        and (
            (w.count_type <> 'mortality' and coalesce(w.disposition, 'passed') = 'passed')
            or not exists (
                select 1 from passage_count as p
                where p.site = w.site and p.year = w.year
            )
        )
),

counts as (
    select columns('^(site|year|date|end_date|source_.*)$') from daily
    union all by name
    select columns('^(site|year|date|source_.*)$') from passage_count
    semi join daily using (site, year)
    where stage not in ('smolt', 'kelt')
),

days as (
    select
        site,
        year,
        date,
        max(coalesce(end_date, date)) as last_day,
        min({ 'line': source_line, 'file': source_file, 'sheet': source_sheet }) as first_row
    from counts
    group by site, year, date
),

steps as (
    select
        *,
        max(last_day) over (
            partition by site, year order by date rows between unbounded preceding and 1 preceding
        ) + 1 as gap_start,
        bool_or(date is null) over (partition by site, year) as has_unread_date
    from days
),

gaps as (
    select
        g.*,
        g.date - g.gap_start as gap_days,
        concat_ws(' to ', g.gap_start, nullif(g.date - 1, g.gap_start)) as span
    from steps as g
    inner join season as s on g.site = s.site and g.year = s.year
    where
        g.date > g.gap_start and not g.has_unread_date
        and g.date <= s.end_date and g.gap_start > s.start_date
        and (s.settings ->> '$.weir.absent_days') is distinct from 'zero'
)

select
    site,
    year,
    min(date) as date,
    arg_min(first_row['file'], gap_start) as source_file,
    arg_min(first_row['sheet'], gap_start) as source_sheet,
    arg_min(first_row['line'], gap_start) as source_line,
    sum(gap_days) as days,
    array_to_string(list(span order by gap_start)[:5], ', ')
    || if(count(*) > 5, ' and later gaps', '') as missing
from gaps
group by site, year
