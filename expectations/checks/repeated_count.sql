-- A second count of the same day, species, stage and count type. A file with several counts on most
-- days holds shifts, and passes unless its counts repeat themselves.
-- Severity: warning
-- Table: weir_daily
-- Column: date
-- Message: This day's {species} ({stage}, {count_type}) are also on line {first_line} of
--   {first_file}, and the counts are added: {first_count:,} there, {count:,} here.
-- Mend: If the line is a repeat or its date is wrong, correct or drop it. If both counts are real,
--   waive this warning.
with counts as (
    select
        *,
        first_value(source_line) over same_key as first_line,
        first_value(source_file) over same_key as first_file,
        first_value(source_sheet) over same_key as first_sheet,
        first_value(count) over same_key as first_count,
        count(*) over (partition by site, year, date, species, stage, count_type, count) > 1 as has_twin
    from weir_daily
    where date is not null and count_type != 'not_counted'
    window same_key as (
        partition by site, year, date, end_date, species, stage, count_type
        order by source_file, source_sheet, source_line, count
    )
),

repeats as (
    select
        *,
        (source_file, source_sheet) is distinct from (first_file, first_sheet) as is_elsewhere,
        is_elsewhere or source_line != first_line as is_repeat
    from counts
)

select * from repeats
window season_rows as (partition by site, year)
qualify is_repeat and (
    is_elsewhere
    or count(distinct date) filter (is_repeat) over season_rows <= greatest(2, count(distinct date) over season_rows / 4)
    or has_twin and count > 0 and avg(has_twin::integer) filter (is_repeat and count > 0) over season_rows > 0.8
    or has_twin and count >= 100
)
