-- A week, or a stratum of the user's own, in which a fishery was open and no day was sampled.
-- Severity: warning
-- Table: fishery_day
-- When: not sampled
-- Column: date
-- Message: No open day of this {part} was sampled, so its harvest is missing from the total.
-- Mend: Mark the days that were sampled; if there were none, waive this warning.
select
    *,
    if(stratum is null, 'week', 'stratum') as part
from fishery_day
where date is not null
window
    same_part as (partition by site, year, fishery, coalesce(stratum, week_start(date)::varchar))
qualify
    not bool_or(sampled) over same_part
    and row_number() over (same_part order by date, source_line) = 1
