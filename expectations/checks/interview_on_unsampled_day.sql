-- Interviews on a day that their fishery's calendar does not list as open and sampled.
-- Severity: warning
-- Table: interview
-- When: exists (from fishery_day)
-- Column: date
-- Mend: Correct the date, or list the day in fishery_day as sampled, with the same fishery and
--   stratum.
with days as (
    select
        site,
        year,
        date,
        fishery,
        stratum,
        min({ 'file': source_file, 'line': source_line, 'sheet': source_sheet }) as first_row
    from interview
    where date is not null and is_total is not true
    group by site, year, date, fishery, stratum
),

judged as (
    select
        i.site,
        i.year,
        i.date,
        i.first_row['file'] as source_file,
        i.first_row['sheet'] as source_sheet,
        i.first_row['line'] as source_line,
        bool_or(d.date = i.date) as is_open,
        bool_or(d.sampled) filter (d.date = i.date and coalesce(d.stratum = i.stratum, true))
            as is_sampled,
        case
            when is_sampled is not null
                then
                    'This day is listed as not sampled, so its interviews are left out of the '
                    || 'estimate.'
            when is_open
                then 'The calendar does not have the stratum ' || i.stratum || ' on this day.'
            else
                'The fishery is not listed as open on this day. Its catch is added without '
                || 'expansion.'
        end as message
    from days as i
    inner join fishery_day as d
        on i.site = d.site and i.year = d.year and coalesce(i.fishery = d.fishery, true)
    group by i.site, i.year, i.date, i.fishery, i.stratum, i.first_row
)

select * from judged
where is_sampled is not true
qualify row_number() over (partition by site, year, date order by source_file, source_line) = 1
