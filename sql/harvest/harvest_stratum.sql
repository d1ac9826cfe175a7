-- Harvest and effort in each stratum, a statistical week or a gear, with their variances.
-- Two-stage sampling of days and then parties (Thompson 1992, as given in the Klawock Lake report
-- for 2008), with daily totals in the between-day term. A gear is the case of one day out of one.
-- Grain: site, year, species, and stratum_week or stratum_gear.
-- Stored: season
-- Column variance: Variance of the estimate, or the part of it that the records can give.
with sums as (
    select
        site,
        year,
        species,
        stratum_week,
        stratum_gear,
        min(date) as first_date,
        max(end_date) as last_date,
        sum(days_open) as days_open,
        sum(days_sampled) as days_sampled,
        sum(parties_left_out) as parties_left_out,
        sum(parties) as seen,
        sum(parties_interviewed) as interviewed,
        sum(parties) filter (where hours is not null) as timed,
        sum(parties) filter (where hours is not null and harvest is not null) as paired,
        sum(harvest) as fish,
        sum(hours) as effort,
        -- A tally's parties are all taken at its mean, which is the least spread they can have.
        sum(harvest * harvest / parties) as fish_squares,
        sum(hours * hours / parties) as effort_squares,
        sum(harvest * hours / parties)
        - sum(harvest) filter (where hours is not null)
        * sum(hours) filter (where harvest is not null) / paired as products,
        bool_or(parties > 1 and harvest > 0) as has_tally,
        bool_or(parties > 1 and hours > 0) as has_hours_tally,
        bool_or(parties > 0 and end_date > date) as spans_days,
        sum(harvest * weight order by harvest) as fish_expanded,
        sum(hours * hours_weight) as effort_expanded
    from harvest_party
    group by site, year, species, stratum_week, stratum_gear, sample_day
),

days as (
    select
        *,
        sum(fish * seen / interviewed) over stratum
        / sum(seen) filter (where interviewed > 0) over stratum as usual_fish,
        sum(effort * seen / timed) over stratum
        / sum(seen) filter (where timed > 0) over stratum as usual_effort,
        seen * coalesce(fish / interviewed, usual_fish) as day_fish,
        seen * coalesce(effort / timed, usual_effort) as day_effort,
        expansion_variance(seen, interviewed, fish, fish_squares) as fish_within,
        expansion_variance(seen, timed, effort, effort_squares) as effort_within,
        seen * (seen * paired / (interviewed * timed) - 1) * products / nullif(paired - 1, 0)
            as both_within
    from sums
    window stratum as (partition by site, year, species, stratum_week, stratum_gear)
),

strata as (
    select
        site,
        year,
        species,
        stratum_week,
        stratum_gear,
        min(first_date) as first_date,
        max(last_date) as last_date,
        sum(days_open) as open_days,
        sum(days_sampled) as sampled_days,
        sum(seen) as parties,
        sum(interviewed) as parties_interviewed,
        sum(parties_left_out) as parties_left_out,
        sum(fish) as reported,
        if(parties = 0 and sampled_days > 0, 0, sum(fish_expanded order by fish_expanded))
            as estimate,
        if(parties = 0 and sampled_days > 0, 0, sum(effort_expanded)) as hours,
        coalesce(open_days / nullif(sampled_days, 0), 1) as day_weight,
        open_days > sampled_days and bool_or(spans_days) as days_in_tally,
        sampled_days > 1 and not days_in_tally as days_differ,
        coalesce(
            expansion_variance(open_days, sampled_days, sum(day_fish), sum(day_fish * day_fish)), 0
        ) * days_differ::integer as fish_between,
        coalesce(
            expansion_variance(
                open_days, sampled_days, sum(day_effort), sum(day_effort * day_effort)
            ), 0
        ) * days_differ::integer as effort_between,
        if(
            days_differ,
            open_days * (open_days - sampled_days) / sampled_days / (sampled_days - 1)
            * (sum(day_fish * day_effort) - sum(day_fish) * sum(day_effort) / sampled_days),
            0
        ) as both_between,
        coalesce(sum(fish_within), 0) as fish_within_days,
        coalesce(sum(effort_within), 0) as effort_within_days,
        coalesce(sum(both_within), 0) as both_within_days,
        coalesce(sum(fish_within * fish_within / nullif(interviewed - 1, 0)), 0) as within_spread,
        sampled_days = 1 and open_days > 1 as one_sampled_day,
        bool_or(interviewed = 1 and seen > 1) as one_interview,
        bool_or(interviewed = 0 and seen > 0) as day_without_interview,
        coalesce(bool_or(has_tally and interviewed < seen), false) as tally_with_missed,
        coalesce(
            bool_or(seen > coalesce(timed, 0) and (has_hours_tally or coalesce(timed, 0) < 2)),
            false
        ) as hours_spread_unknown
    from days
    group by site, year, species, stratum_week, stratum_gear
)

select
    site,
    year,
    species,
    stratum_week,
    stratum_gear,
    case
        when stratum_gear = 'unknown' then 'unknown gear'
        else coalesce(stratum_gear, 'week ' || stat_week(greatest(first_date, stratum_week)))
    end as stratum_name,
    first_date,
    last_date,
    open_days::integer as days_open,
    sampled_days::integer as days_sampled,
    parties::bigint as parties,
    parties_interviewed::bigint as parties_interviewed,
    parties_left_out::bigint as parties_left_out,
    reported::bigint as reported,
    estimate,
    if(estimate is null, null, fish_between + day_weight * fish_within_days) as variance,
    pow(fish_between, 2) / greatest(sampled_days - 1, 1) + pow(day_weight, 2) * within_spread
        as variance_spread,
    hours,
    if(hours is null, null, effort_between + day_weight * effort_within_days) as hours_variance,
    coalesce(both_between, 0) + day_weight * both_within_days as covariance,
    hours_spread_unknown,
    case
        when estimate is null then []
        else list_filter([
            if(one_sampled_day, 'only one day was sampled', null),
            if(one_interview, 'one interview stands for several parties', null),
            if(day_without_interview, 'a day with no interview takes the week''s mean catch', null),
            if(tally_with_missed, 'a tally hides the spread between parties', null),
            if(days_in_tally, 'a tally hides the spread between days', null)
        ], lambda reason: reason is not null)
    end as understated_because,
    len(understated_because) > 0 as se_is_lower_bound,
    if(se_is_lower_bound, nullif(sqrt(variance), 0), sqrt(variance)) as se
from strata
