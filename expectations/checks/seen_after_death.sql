-- A tagged fish that is handled after it was found dead or killed. In a two-sample study a carcass
-- may be found twice, and counts once.
-- Severity: error
-- Table: capture_event
-- When: tag is not null and fate = 'dead'
-- Column: tag
-- Message: The fish with this tag was already dead on line {death_line}.
-- Mend: Correct the tag, date or fate on one of the two lines, or drop a carcass seen twice.
select
    *,
    arg_min(source_line, moment) filter (fate = 'dead') over same_tag as death_line
from tag_sighting
window same_tag as (partition by site, year, species, study, tag)
qualify
    moment > min(moment) filter (fate = 'dead') over same_tag
    and (fate != 'dead' or not is_two_sample)
