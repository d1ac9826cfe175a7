-- A week in which the fishery was open and no day was sampled.
-- Severity: warning
-- Table: fishery_day
-- When: not sampled
-- Column: date
-- Message: No open day of this week was sampled, so its harvest is missing from the total.
-- Mend: Mark the days that were sampled; if there were none, waive this warning.
select * from fishery_day
where date is not null
window same_week as (partition by site, year, week_start(date))
qualify
    not bool_or(sampled) over same_week
    and row_number() over (same_week order by date, source_line) = 1
