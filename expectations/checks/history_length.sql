-- A capture history with more or fewer digits than its study has events.
-- Severity: error
-- Table: capture_event
-- When: layout = 'history'
-- Column: history
-- Message: This history has {digits} digits, where {standard} {events}.
-- Mend: Give it a digit for each event. A spreadsheet drops leading zeros unless the column is
--   formatted as text.
select
    c.*,
    length(c.history) as digits,
    if(d.event_dates > 0, 'event_dates in season.toml lists', 'others of the study have')
        as standard,
    coalesce(
        nullif(d.event_dates, 0),
        -- The commonest length, or the longest if the rest may have lost their leading zeros.
        if(
            bool_or(c.history like '0%') over study_rows,
            quantile_disc(length(c.history), 0.5) over study_rows,
            max(length(c.history)) over study_rows
        )
    ) as events
from capture_event as c
inner join
    study_design as d
    on c.site = d.site and c.year = d.year and c.species = d.species and c.study = d.study
where c.history is not null
window study_rows as (partition by c.site, c.year, c.species, c.study)
qualify digits != events
