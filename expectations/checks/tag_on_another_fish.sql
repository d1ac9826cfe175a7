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
    case
        when sex != 'unknown' and first.sex not in (sex, 'unknown') then 'was of the other sex'
        when abs(length_mm / first.length_mm - 1) > 0.2 then 'was of quite another length'
        when
            len(marks_carried) = 0 and len(first.mark_given) > 0 and moment > first.moment
            and bool_or(len(marks_carried) > 0) over (partition by site, year, species, study)
            then 'was given a mark that this one lacks'
    end as difference
from tag_sighting
qualify difference is not null
