-- A second count of the same day, species, stage and count type. Jacks may have two, for their
-- size classes. A file with several counts on many days holds shifts, and passes unless its counts
-- repeat themselves.
-- Severity: warning
-- Table: weir_daily
-- Column: date
-- Message: This day's {species} ({stage}, {count_type}) are also on line {first_line}{first_file},
--   and the counts are added: {first_count:,} there, {count:,} here.
-- Mend: If the line is a repeat or its date is wrong, correct or drop it. If both counts are real,
--   waive this warning.
with counts as (
    select
        *,
        first_value(source_line) over same_key as first_line,
        first_value(count) over same_key as first_count,
        coalesce(' of ' || nullif(first_value(source_file) over same_key, source_file), '')
            as first_file,
        first_file != ''
        or coalesce(source_sheet != first_value(source_sheet) over same_key, false) as is_elsewhere,
        count(*) over same_count > 1 and count > 0 as has_twin,
        dense_rank() over same_key
        > if(stage = 'jack' and not (has_twin and count >= 100), 2, 1) as is_repeat
    from weir_daily
    where date is not null and count_type != 'not_counted'
    window
        same_count as (partition by site, year, date, species, stage, count_type, count, marked),
        same_key as (
            partition by site, year, date, end_date, species, stage, count_type
            order by source_file, source_sheet, source_line
        )
),

seasons as (
    select
        site,
        year,
        count(distinct date) filter (is_repeat) as days_repeated,
        days_repeated > greatest(2, count(distinct date) / 4) as has_shifts,
        avg(has_twin::integer) filter (is_repeat and count > 0) > 0.8 as is_pasted_twice
    from counts
    group by site, year
)

select distinct on (c.site, c.year, c.source_file, c.source_sheet, c.source_line) c.*
from counts as c
inner join seasons as s on c.site = s.site and c.year = s.year
where
    c.is_elsewhere
    or c.is_repeat and (not s.has_shifts or c.has_twin and (s.is_pasted_twice or c.count >= 100))
order by c.count desc, c.species asc, c.stage asc, c.count_type asc, c.first_count desc
