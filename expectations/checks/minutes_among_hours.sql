-- More hours than its days hold, beside parties with the same gear that fished a tenth as long or
-- less. A set net may soak for two days, but then so do the others.
-- Severity: warning
-- Table: interview
-- Column: hours
-- Message: One party fished for {hours_a_party:,} hours, and others with this gear for about
--   {usual_hours:,}.
-- Mend: If these are minutes, divide them by 60. If the trip took several days, give its end_date.
with parties as (
    select distinct
        columns('^(site|year|party|gear|hours|source_.*)$'),
        round(hours / nullif(n_parties, 0), 1) as hours_a_party,
        hours_a_party > 24 * (coalesce(end_date, date) - date + 1) as is_overlong
    from interview
    where hours > 0 and is_total is not true
),

compared as (
    select
        *,
        round(median(hours_a_party) filter (not is_overlong) over same_gear, 1) as usual_hours
    from parties
    window same_gear as (partition by site, year, gear)
)

-- More than a week of hours is implausible_hours.
select * from compared
where is_overlong and hours_a_party between 10 * usual_hours and 168
