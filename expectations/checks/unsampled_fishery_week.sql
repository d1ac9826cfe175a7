-- A week, or a stratum of the user's own, in which a fishery was open and no day was sampled.
-- Severity: warning
-- Table: fishery_day
-- When: not sampled
-- Column: date
-- Message: No open day of this {part} was sampled, so its harvest is missing from the total.
-- Mend: Mark the days that were sampled; if there were none, waive this warning.
with days as (
    select
        d.*,
        (s.settings ->> '$.harvest.strata_by_week') = 'true' as is_by_week,
        if(d.stratum is null or is_by_week, 'week', 'stratum') as part
    from fishery_day as d
    left join season as s on d.site = s.site and d.year = s.year
    where d.date is not null
)

select * from days
window
    same_part as (
        partition by site, year, fishery, stratum, if(part = 'week', week_start(date), null)
    )
qualify
    not bool_or(sampled) over same_part
    and row_number() over (same_part order by date, source_line) = 1
