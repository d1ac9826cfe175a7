-- Harvest and effort in each stratum, with their variances. A stratum is a week of a calendar, the
-- days that the user names, or a gear.
-- Two-stage sampling of days and then parties (Thompson 1992, as given in the Klawock Lake report
-- for 2008), with daily totals in the between-day term. A gear is the case of one day out of one.
-- Grain: site, year, species, stratum, and stratum_week or stratum_gear.
-- Stored: season
-- Column spans_weeks: True where the stratum's open days lie in several weeks.
-- Column by_week: The variance that each week brings to a one-stage stratum.
-- Column variance: Variance of the estimate, or the part of it that the records can give.
with sums as (
    select
        site,
        year,
        species,
        stratum,
        stratum_week,
        stratum_gear,
        sample_day,
        min(date) as first_date,
        max(date) filter (days_open > 0) as last_open,
        max(end_date) as last_date,
        sum(days_open) as days_open,
        sum(days_sampled) as days_sampled,
        sum(parties_left_out) as parties_left_out,
        sum(parties) as seen,
        sum(parties_interviewed) as interviewed,
        sum(harvest) as fish,
        bool_or(parties > 0 and end_date > date) as spans_days,
        max(day_weight) as day_weight,
        sum(harvest * weight order by harvest, weight) as fish_expanded,
        sum(hours * hours_weight order by hours, hours_weight) as effort_expanded,
        sum(harvest * party_weight order by harvest, party_weight) as own_fish,
        sum(hours * party_hours_weight order by hours, party_hours_weight) as own_effort,
        -- Parties for which no interview of their own day stands.
        round(seen - coalesce(sum(parties_interviewed * party_weight), 0), 9) as lent_fish,
        round(seen - coalesce(sum(parties * party_hours_weight) filter (hours is not null), 0), 9)
            as lent_effort
    from harvest_party
    group by site, year, species, stratum, stratum_week, stratum_gear, sample_day
),

within as (
    select
        site,
        year,
        species,
        stratum,
        stratum_week,
        stratum_gear,
        coalesce(sum(variance order by sample_day) filter (quantity = 'fish'), 0) as fish_within,
        coalesce(sum(variance order by sample_day) filter (quantity = 'hours'), 0) as effort_within,
        coalesce(sum(variance order by sample_day) filter (quantity = 'both'), 0) as both_within,
        sum(variance_spread order by sample_day) filter (quantity = 'fish') as within_spread,
        list(sample_day) filter ((one_party or tally_expanded) and quantity = 'fish') as blind_days,
        any_value(by_period) filter (quantity = 'fish' and sample_day is null) as by_week,
        bool_or(one_party and quantity = 'fish') as one_interview,
        bool_or(tally_expanded and quantity = 'fish') as tally_with_missed,
        bool_or((one_party or tally_expanded) and quantity = 'hours') as hours_spread_unknown
    from harvest_variance
    group by all
),

days as (
    select
        *,
        coalesce(own_fish, 0) + coalesce(
            lent_fish * sum(fish_expanded / day_weight - own_fish) over same_days
            / nullif(sum(lent_fish) over same_days, 0), 0
        ) as day_fish,
        coalesce(own_effort, 0) + coalesce(
            lent_effort * sum(effort_expanded / day_weight - own_effort) over same_days
            / nullif(sum(lent_effort) over same_days, 0), 0
        ) as day_effort
    from sums
    window same_days as (partition by site, year, species, stratum, stratum_week, stratum_gear)
),

strata as (
    select
        site,
        year,
        species,
        stratum,
        stratum_week,
        stratum_gear,
        min(first_date) as first_date,
        max(last_date) as last_date,
        max(last_open) as last_open,
        sum(days_open) as open_days,
        sum(days_sampled) as sampled_days,
        sum(seen) as parties,
        sum(interviewed) as parties_interviewed,
        sum(parties_left_out) as parties_left_out,
        sum(fish) as reported,
        if(parties = 0 and sampled_days > 0, 0, sum(fish_expanded order by sample_day)) as estimate,
        if(parties = 0 and sampled_days > 0, 0, sum(effort_expanded order by sample_day)) as hours,
        max(day_weight) as day_weight,
        open_days > sampled_days and bool_or(spans_days) as days_in_tally,
        -- N (N - n) / n for the days, which the spread between daily totals is multiplied by.
        if(
            sampled_days > 1 and not days_in_tally,
            open_days * (open_days - sampled_days) / sampled_days, 0
        ) as days_leverage,
        sum(day_fish) as fish_sum,
        sum(day_effort) as effort_sum,
        covariance_of(sampled_days, fish_sum, fish_sum, sum(day_fish * day_fish)) as fish_spread,
        covariance_of(sampled_days, effort_sum, effort_sum, sum(day_effort * day_effort))
            as effort_spread,
        covariance_of(sampled_days, fish_sum, effort_sum, sum(day_fish * day_effort))
            as both_spread,
        bool_or(interviewed = 0 and seen > 0) as day_without_interview,
        list(struct_pack(sample_day, interviewed, added := day_fish - coalesce(fish, 0))) as by_day,
        bool_or(own_effort is null and seen > 0) as day_without_hours
    from days
    group by site, year, species, stratum, stratum_week, stratum_gear
),

both_stages as (
    select
        strata.*,
        within.* exclude (site, year, species, stratum, stratum_week, stratum_gear),
        if(days_leverage = 0, 0, days_leverage * greatest(fish_spread, 0)) as fish_between,
        if(days_leverage = 0, 0, days_leverage * greatest(effort_spread, 0)) as effort_between,
        if(days_leverage = 0, 0, days_leverage * both_spread) as both_between
    from strata
    left join within
        on
            strata.site = within.site and strata.year = within.year
            and strata.species = within.species
            and strata.stratum is not distinct from within.stratum
            and strata.stratum_week is not distinct from within.stratum_week
            and strata.stratum_gear is not distinct from within.stratum_gear
)

select
    site,
    year,
    species,
    stratum_week,
    stratum_gear,
    concat_ws(' ', stratum, case
        when stratum_gear = 'unknown' then 'unknown gear'
        when stratum_gear is not null then stratum_gear
        when last_open <= stratum_week + 6
            then 'week ' || stat_week(greatest(first_date, stratum_week))
    end) as stratum_name,
    first_date,
    last_date,
    open_days::integer as days_open,
    sampled_days::integer as days_sampled,
    parties::bigint as parties,
    parties_interviewed::bigint as parties_interviewed,
    parties_left_out::bigint as parties_left_out,
    reported::bigint as reported,
    estimate,
    if(estimate is null, null, fish_between + day_weight * coalesce(fish_within, 0)) as variance,
    pow(fish_between, 2) / greatest(sampled_days - 1, 1)
    + pow(day_weight, 2) * coalesce(within_spread, 0) as variance_spread,
    hours,
    if(hours is null, null, effort_between + day_weight * coalesce(effort_within, 0))
        as hours_variance,
    both_between + day_weight * coalesce(both_within, 0) as covariance,
    coalesce(hours_spread_unknown, false) or day_without_hours as hours_spread_unknown,
    case
        when estimate is null then []
        else list_filter([
            if(sampled_days = 1 and open_days > 1, 'only one day was sampled', null),
            if(one_interview, 'one interview stands for several parties', null),
            if(day_without_interview, 'a day with no interview takes the week''s mean catch', null),
            if(tally_with_missed, 'a tally hides the spread between parties', null),
            if(days_in_tally, 'a tally hides the spread between days', null)
        ], lambda reason: reason is not null)
    end as understated_because,
    len(understated_because) > 0 as se_is_lower_bound,
    if(se_is_lower_bound, nullif(sqrt(variance), 0), sqrt(variance)) as se,
    case
        when not se_is_lower_bound then 0
        when stratum_week is null or days_in_tally or sampled_days = 1 then estimate - reported
        else day_weight * list_sum(list_sort(list_transform(
            list_filter(
                by_day,
                lambda day: day.interviewed = 0 or list_contains(blind_days, day.sample_day)
            ),
            lambda day: day.added
        )))
    end as fish_without_error,
    stratum,
    coalesce(last_open > stratum_week + 6, false) as spans_weeks,
    by_week
from both_stages
