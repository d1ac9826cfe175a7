-- A tag put on two fish in the marking phase of a two-sample study.
-- Severity: error
-- Table: capture_event
-- When: tag is not null and phase = 'marking'
-- Column: tag
-- Message: This tag was already given on line {first_line} of {first_file}.
-- Mend: Correct the number. If it is the same fish, caught again where it was marked, drop the
--   line.
select
    *,
    first_value(source_line) over same_tag as first_line,
    first_value(source_file) over same_tag as first_file
from tag_sighting
where design = 'two_sample' and phase = 'marking'
window
    same_tag as (
        partition by site, year, species, study, tag order by moment, source_file, source_line
    )
qualify row_number() over same_tag > 1
