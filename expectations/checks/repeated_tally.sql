-- A mark-recapture tally that repeats another in every figure.
-- Severity: warning
-- Table: capture_event
-- When: layout = 'tally'
-- Message: This line is the same as line {first_line} of {first_file}, and the two are added.
-- Mend: Drop the line if it is a repeat. If both are real, waive this warning.
select
    *,
    first_value(source_line) over alike as first_line,
    first_value(source_file) over alike as first_file
from capture_event
where layout = 'tally' and greatest(marked, examined, recaptured, earlier_marks) > 1
window
    alike as (
        partition by
            site, year, species, study, event, date, stratum, tag_lost, sex, length_mm, marked,
            examined, recaptured, earlier_marks
        order by source_file, source_sheet, source_line
    )
qualify row_number() over alike > 1
