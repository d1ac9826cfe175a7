-- A tag that first appears on two lines of one day or event, in a study whose records cannot tell
-- a tag given twice from a fish caught twice.
-- Severity: warning
-- Table: capture_event
-- When: tag is not null
-- Column: tag
-- Message: This tag is also on line {first_line}, of the same sample, and they count as one fish.
-- Mend: If the tag was given to two fish, correct one of the numbers.
select
    *,
    first_value(source_line) over same_tag as first_line
from tag_sighting
where design is distinct from 'two_sample' or phase is null
window
    same_tag as (
        partition by site, year, species, study, tag order by moment, phase, source_line
    )
qualify
    row_number() over same_tag > 1 and marks_carried is null
    and moment = first_value(moment) over same_tag
    and phase is not distinct from first_value(phase) over same_tag
