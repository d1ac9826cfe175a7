-- A tag that comes back on what seems another fish: of the other sex, a fifth longer or shorter, or
-- without the punch that it was given.
-- Severity: warning
-- Table: capture_event
-- When: tag is not null
-- Column: tag
-- Message: The fish with this tag on line {first_line} {difference}. The tag may have been given
--   twice or misread.
-- Mend: Check the tag number on both lines.
select
    *,
    first_value(source_line) over same_tag as first_line,
    case
        when sex != 'unknown' and first_value(sex) over same_tag not in (sex, 'unknown')
            then 'was of the other sex'
        when abs(length_mm / first_value(length_mm) over same_tag - 1) > 0.2
            then 'was of quite another length'
        when
            marks_carried is null and first_value(mark_given) over same_tag is not null
            and moment > first_value(moment) over same_tag
            and avg((marks_carried is not null)::integer) over study_rows > 0
            then 'was given a mark that this one lacks'
    end as difference
from tag_sighting
window
    study_rows as (partition by site, year, species, study),
    same_tag as (
        partition by site, year, species, study, tag order by moment, source_file, source_line
    )
qualify difference is not null
