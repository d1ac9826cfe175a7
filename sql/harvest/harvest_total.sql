-- The season's harvest: the sum of its strata, with effort and catch per hour. The interval is
-- Student's t on Satterthwaite's degrees of freedom, and goes no lower than the reported catch.
-- Sampled days seldom include the best, so in two stages the upper limit is log-normal on the share
-- of the harvest that belongs to parties not interviewed, where that is higher.
-- Grain: site, year, species.
-- Stored: season
-- Column margin: Student's t times the standard error.
with seasons as (
    select
        site,
        year,
        species,
        min(first_date) as first_date,
        max(last_date) as last_date,
        sum(days_open)::integer as open_days,
        sum(days_sampled)::integer as sampled_days,
        sum(parties)::bigint as seen,
        sum(parties_interviewed)::bigint as interviewed,
        sum(reported)::bigint as fish_reported,
        if(
            interviewed = 0 and seen + sum(parties_left_out) > 0,
            null, sum(estimate order by estimate)
        ) as fish,
        sum(variance) as fish_variance,
        pow(sum(variance), 2) / nullif(sum(variance_spread), 0) as df,
        bool_or(se_is_lower_bound) as understated,
        sum(hours) filter (where estimate is not null) as effort,
        sum(hours_variance) filter (where estimate is not null) as effort_variance,
        bool_or(hours_spread_unknown and estimate is not null) as effort_understated,
        sum(covariance) as both_covariance,
        case
            when fish is null or (understated and fish_variance = 0) then null
            else sqrt(fish_variance)
        end as fish_se,
        coalesce(t_multiplier(0.95, df + 1e-9), 0) as t,
        fish_se * t as margin,
        -- By parties and not by fish, so that the limit does not give the reported catch away.
        nullif(fish * (1 - interviewed / nullif(seen, 0) * sampled_days / nullif(open_days, 0)), 0)
            as unseen,
        -- A large t would blow the logarithm up, and already makes the plain limit wide.
        unseen * (exp(least(t, 2.5) * sqrt(ln(1 + pow(fish_se / unseen, 2)))) - 1) as skewed_margin
    from harvest_stratum
    group by site, year, species
),

left_out as (
    select
        site,
        year,
        species,
        sum(set_aside)::bigint as set_aside,
        round(sum(parties_unestimated))::bigint as unestimated,
        sum(harvest * weight order by harvest, weight) filter (above_weir) as fish_above,
        sum(parties_interviewed) filter (above_weir) as interviewed_above,
        coalesce(sum(parties) filter (is_total), 0)::bigint as in_totals,
        bool_or(is_total) as has_totals,
        -- A date counts once, however many calendars have it.
        count(distinct date) filter (days_open > 0)::integer as dates_open,
        count(distinct date) filter (days_sampled > 0)::integer as dates_sampled,
        -- Effort is known only if it is known wherever harvest is.
        bool_or(parties_untimed > parties_unestimated + 1e-9) as lacks_hours
    from harvest_party
    group by all
)

select
    site,
    year,
    species,
    fish as estimate,
    fish_se as se,
    fish_se / nullif(fish, 0) as cv,
    if(fish - margin < fish_reported, fish_reported, fish - margin) as ci_low,
    fish + greatest(margin, skewed_margin) as ci_high,
    case
        when open_days > 0 then 'two-stage'
        when has_totals and seen = in_totals then 'known totals'
        else 'one-stage'
    end as design,
    understated as se_is_lower_bound,
    fish_reported as reported,
    left_out.set_aside,
    seen as parties,
    interviewed as parties_interviewed,
    seen - interviewed as parties_missed,
    left_out.unestimated as parties_unestimated,
    if(fish is null or lacks_hours, null, effort) as hours,
    case
        when hours is null or ((understated or effort_understated) and effort_variance = 0)
            then null
        else sqrt(effort_variance)
    end as hours_se,
    fish / nullif(hours, 0) as catch_per_hour,
    ratio_se(catch_per_hour, hours, fish_se * fish_se, hours_se * hours_se, both_covariance)
        as catch_per_hour_se,
    first_date,
    last_date,
    nullif(dates_open, 0) as days_open,
    if(open_days > 0, dates_sampled, null) as days_sampled,
    interviewed between 1 and harvest_setting.min_parties - 1 as confidential,
    margin,
    coalesce(fish_above, 0) as above_weir,
    coalesce(
        confidential or interviewed_above between 1 and harvest_setting.min_parties - 1
        or interviewed - interviewed_above between 1 and harvest_setting.min_parties - 1, false
    ) and interviewed_above is not null as above_weir_confidential,
    in_totals as parties_in_totals
from seasons
inner join left_out using (site, year, species)
inner join harvest_setting using (site, year)
