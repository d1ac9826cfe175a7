-- An event's recaptures given both as a total and by stratum.
-- Severity: warning
-- Table: capture_event
-- When: recaptured > 0 and stratum is not null
-- Column: recaptured
-- Message: The strata of this event add up to the same number. This line is taken as further fish,
--   of unknown stratum.
-- Mend: If it is the event's total, leave `recaptured` blank here.
select * from capture_mark
where layout = 'tally' and not tag_lost
qualify
    stratum is null and recaptured > 0
    and recaptured
    = sum(recaptured) filter (stratum is not null)
        over (partition by site, year, species, study, sample)
