-- Recaptures at an event for which no number examined is given.
-- Severity: warning
-- Table: capture_event
-- When: recaptured > 0 and examined is null
-- Column: recaptured
-- Message: No line says how many fish were examined at {label}.
-- Mend: Add a line with that event or date and `examined`, or correct the date here.
select * from capture_record
where layout = 'tally' and event is not null and not tag_lost
qualify
    recaptured > 0 and count(examined) over (partition by site, year, species, study, event) = 0
    and (label != 'all' or count(examined) over (partition by site, year, species, study) = 0)
