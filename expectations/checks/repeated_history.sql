-- A capture history listed twice in a table that otherwise lists each once, with its fish.
-- Severity: warning
-- Table: capture_event
-- When: layout = 'history' and n_fish > 1
-- Column: history
-- Message: This history is also on line {first_line}, and the fish of both lines are counted.
-- Mend: Drop the line if it is a repeat, or correct its history.
with histories as (
    select
        *,
        first_value(source_line) over same_history as first_line,
        row_number() over same_history > 1 as is_repeat
    from capture_event
    where history is not null
    window same_history as (
        partition by site, year, species, study, history, fate, sex, length_mm
        order by source_file, source_sheet, source_line
    )
)

select * from histories
window study_rows as (partition by site, year, species, study)
qualify
    is_repeat and max(n_fish) over study_rows > 1
    and (n_fish > 1 or avg(is_repeat::integer) over study_rows < 0.25)
