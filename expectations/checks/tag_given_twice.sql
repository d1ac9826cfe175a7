-- A tag put on two fish in the marking phase of a two-sample study: no event, mark or length shows
-- the second to be the first fish again.
-- Severity: error
-- Table: capture_event
-- When: tag is not null and phase = 'marking'
-- Column: tag
-- Message: This tag was already given on line {first_line} of {first_file}.
-- Mend: Correct the number. If it is the same fish, caught again where it was marked, drop the
--   line.
select * from tag_sighting
where repeat = 'given twice'
