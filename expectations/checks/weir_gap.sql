-- Days between the first and last of the weir that have no row for any species.
-- Severity: warning
-- Table: weir_daily
-- Column: date
-- Message: There is no row for {missing}, just before this line. Such days count as unknown, not
--   as zero.
-- Mend: Add the days, with count_type not_counted if the weir was out. If the file leaves out days
--   with no fish, set `absent_days = "zero"` under [weir] in season.toml.
with days as (
    select
        site,
        year,
        date,
        max(coalesce(end_date, date)) as last_day,
        min({ 'line': source_line, 'file': source_file, 'sheet': source_sheet }) as first_row
    from weir_daily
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
)

select
    g.site,
    g.year,
    g.date,
    g.first_row.file as source_file,
    g.first_row.sheet as source_sheet,
    g.first_row.line as source_line,
    case
        when g.date - g.gap_start = 1 then g.gap_start::varchar
        else format('the {} days from {} to {}', g.date - g.gap_start, g.gap_start, g.date - 1)
    end as missing
from steps as g
inner join season as s on g.site = s.site and g.year = s.year
where
    g.date > g.gap_start and not g.has_unread_date
    and g.date <= s.end_date and g.gap_start > s.start_date
    and (s.settings ->> '$.weir.absent_days') is distinct from 'zero'
