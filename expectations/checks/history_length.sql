-- A capture history with more or fewer digits than its study has events.
-- Severity: error
-- Table: capture_event
-- When: layout = 'history'
-- Column: history
-- Message: This history has {own_digits} digits, where {standard} {events}.
-- Mend: Give it a digit for each event. A spreadsheet drops leading zeros unless the column is
--   formatted as text.
select
    capture_event.*,
    length(history) as own_digits,
    if(len(event_dates) > 0, 'event_dates in season.toml lists', 'others of the study have')
        as standard,
    coalesce(
        nullif(len(event_dates), 0),
        -- The commonest length, or the longest if the rest may have lost their leading zeros.
        if(
            bool_or(history like '0%') over study_rows,
            quantile_disc(length(history), 0.5) over study_rows,
            digits
        )
    ) as events
from capture_event
inner join study using (site, year, species, study)
where history is not null
window study_rows as (partition by site, year, species, study)
qualify own_digits != events
