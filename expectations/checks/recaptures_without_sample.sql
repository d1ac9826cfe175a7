-- Recaptures at an event for which no number examined is given.
-- Severity: warning
-- Table: capture_event
-- When: recaptured > 0 and examined is null
-- Column: recaptured
-- Message: No line says how many fish were examined at {sample}.
-- Mend: Add a line with that event or date and `examined`, or correct the date here.
select * from capture_tally
where not tag_lost and event_dates = 0
window same_sample as (partition by site, year, species, study, sample)
qualify
    recaptured > 0 and count(examined) over same_sample = 0
    and (sample is not null or count(examined) over (partition by site, year, species, study) = 0)
