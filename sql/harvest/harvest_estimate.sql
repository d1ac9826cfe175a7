-- The season's harvest: the sum of its strata, with effort and catch per hour. The interval is
-- Student's t on Satterthwaite's degrees of freedom, and goes no lower than the reported catch.
-- To publish it, use public_harvest.
-- Grain: site, year, species.
-- Stored: season
with strata as (
    select
        *,
        -- Effort is known only if it is known wherever harvest is.
        estimate is not null and hours is null as lacks_hours,
        stratum_name || ' (' || array_to_string(understated_because, '; ') || ')' as understatement
    from harvest_stratum
),

seasons as (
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
        coalesce(sum(parties) filter (where estimate is null), 0)::bigint as unestimated,
        sum(parties_left_out) as left_out,
        sum(parties) filter (where stratum_week is null) as on_closed_days,
        sum(reported)::bigint as fish_reported,
        if(interviewed = 0 and seen + left_out > 0, null, sum(estimate order by estimate)) as fish,
        sum(variance) as fish_variance,
        pow(sum(variance), 2) / nullif(sum(variance_spread), 0) as df,
        bool_or(last_date > stratum_week + 6) and open_days > sampled_days as tally_spans_weeks,
        bool_or(se_is_lower_bound) as understated,
        if(bool_or(lacks_hours), null, sum(hours) filter (where estimate is not null)) as effort,
        sum(hours_variance) filter (where estimate is not null) as effort_variance,
        bool_or(hours_spread_unknown and estimate is not null) as effort_understated,
        sum(covariance) as both_covariance,
        string_agg(stratum_name, ', ' order by stratum_week, stratum_gear)
        filter (where estimate is null and parties > 0) as without_interview,
        string_agg(stratum_name, ', ' order by stratum_week)
        filter (where days_open > 0 and days_sampled = 0) as without_sample,
        string_agg(understatement, ', ' order by stratum_week, stratum_gear)
        filter (where se_is_lower_bound) as understatements
    from strata
    group by site, year, species
),

by_gear as (
    select
        site,
        year,
        species,
        stratum_gear,
        sum(set_aside) as set_aside,
        sum(parties) filter (where set_aside > 0) as missed_with_catch,
        sum(parties_blank) as blank,
        stratum_gear is not null and min(fishery) < max(fishery)
        and sum(parties_interviewed) between 1 and sum(parties) - 1 as mixes_fisheries
    from harvest_party
    group by site, year, species, stratum_gear
),

untidy as (
    select
        site,
        year,
        species,
        sum(set_aside)::bigint as set_aside,
        nullif(sum(missed_with_catch), 0) as missed_with_catch,
        nullif(sum(blank), 0) as blank,
        string_agg(stratum_gear, ', ' order by stratum_gear) filter (where mixes_fisheries)
            as mixed_gears
    from by_gear
    group by site, year, species
),

joined as (
    select
        seasons.*,
        untidy.set_aside,
        untidy.missed_with_catch,
        untidy.blank,
        untidy.mixed_gears
    from seasons
    inner join untidy
        on
            seasons.site = untidy.site and seasons.year = untidy.year
            and seasons.species = untidy.species
),

-- The notes are published, so they count parties and never fish.
judged as (
    select
        *,
        case
            when fish is null or (understated and fish_variance = 0) then null
            else sqrt(fish_variance)
        end as se,
        se * coalesce(t_multiplier(0.95, df + 1e-9), 0) as margin,
        fish / nullif(effort, 0) as catch_per_hour,
        nullif(concat_ws(
            ' ',
            if(seen + left_out = 0, 'No fishing party is recorded on any day.', null),
            'The estimate leaves out ' || unestimated || if(unestimated = 1, ' party', ' parties')
            || ' with no interview to go by (' || without_interview || '), whose catch is unknown.',
            'The estimate leaves out ' || without_sample || ', in which no open day was sampled.',
            'Parties recorded on open days that were not sampled are not used: '
            || nullif(left_out, 0) || '.',
            'Parties with a catch on record but marked as not interviewed are estimated from the '
            || 'others, and that catch is not used: ' || missed_with_catch || '.',
            'Interviewed parties with a blank catch are estimated from the others, which is too '
            || 'high if a blank means none: ' || blank || '.',
            'Missed parties take the mean catch of a gear that several fisheries share ('
            || mixed_gears || ').',
            if(
                tally_spans_weeks,
                'A tally that spans weeks is expanded as if it all fell in its first.',
                null
            ),
            if(se is null, 'No standard error can be given', 'The standard error is understated')
            || ': ' || understatements || '.'
        ), '') as cautions
    from joined
)

select
    judged.site,
    judged.year,
    judged.species,
    judged.fish as estimate,
    judged.se,
    judged.se / nullif(judged.fish, 0) as cv,
    case
        when judged.fish - judged.margin < judged.fish_reported then judged.fish_reported
        else judged.fish - judged.margin
    end as ci_low,
    judged.fish + judged.margin as ci_high,
    case
        when judged.fish is null then 'not_estimable'
        when judged.cautions is not null then 'caution'
        else 'ok'
    end as status,
    nullif(concat_ws(
        ' ',
        judged.cautions,
        'Parties that fished on days not listed as open are expanded by gear and added: '
        || if(judged.open_days > 0, nullif(judged.on_closed_days, 0), null) || '.'
    ), '') as note,
    if(judged.open_days > 0, 'two-stage', 'one-stage') as design,
    judged.understated as se_is_lower_bound,
    judged.fish_reported as reported,
    judged.set_aside,
    judged.seen as parties,
    judged.interviewed as parties_interviewed,
    judged.seen - judged.interviewed as parties_missed,
    judged.unestimated as parties_unestimated,
    if(judged.fish is null, null, judged.effort) as hours,
    case
        when hours is null then null
        when (judged.understated or judged.effort_understated) and judged.effort_variance = 0
            then null
        else sqrt(judged.effort_variance)
    end as hours_se,
    judged.catch_per_hour,
    ratio_se(
        judged.catch_per_hour, hours, judged.se * judged.se, hours_se * hours_se,
        judged.both_covariance
    ) as catch_per_hour_se,
    judged.first_date,
    judged.last_date,
    nullif(judged.open_days, 0) as days_open,
    if(judged.open_days > 0, judged.sampled_days, null) as days_sampled,
    judged.interviewed between 1 and setting.min_parties - 1 as confidential
from judged
inner join harvest_setting as setting on judged.site = setting.site and judged.year = setting.year
