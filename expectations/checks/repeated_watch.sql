-- A second count of the same fish in the same watch. A count with no station is of the whole river,
-- so it repeats those of each bank. One finding is given for each day and species, and none for
-- two zeros.
-- Severity: warning
-- Table: passage_count
-- When: count is not null
-- Column: count
-- Message: This watch's {species} are also on line {first_line} of {first_file}, and the counts are
--   added: {first_count:,} there, {count:,} here.
-- Mend: If the line is a repeat, drop it. Give two counts in one hour their own start times, and
--   counts of different banks or lanes a station column.
with counts as (
    select
        *,
        coalesce(start_time::varchar, concat(shift, ' ', period)) as watch,
        bool_or(station is null) over (partition by site, year, date, watch, species)
            as is_of_river
    from passage_count
    where count is not null and void is not true and date is not null
),

repeats as (
    select
        *,
        first_value(source_line) over same_watch as first_line,
        first_value(source_file) over same_watch as first_file,
        first_value(count) over same_watch as first_count
    from counts
    window
        same_watch as (
            partition by
                site, year, date, watch, species, stage,
                coalesce(direction, 'upstream'), if(is_of_river, null, station)
            order by source_file, source_sheet, source_line, count
        )
    qualify row_number() over same_watch > 1 and (count <> 0 or first_count <> 0)
)

select distinct on (site, year, date, source_file, source_sheet, source_line) * from repeats
qualify
    row_number() over (
        partition by site, year, date, source_file, species order by source_line, count
    ) = 1
order by species, count
