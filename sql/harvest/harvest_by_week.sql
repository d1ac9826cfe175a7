-- Harvest in each statistical week. Weeks that share a tally are one row. Where missed parties
-- are expanded by gear, or a stratum runs over several weeks, a week has no standard error of its
-- own.
-- Grain: site, year, species, week_start.
with weeks as (
    select
        site,
        year,
        species,
        week_start,
        min(start_date) as start_date,
        max(end_date) as end_date,
        sum(days_open)::integer as days_open,
        sum(days_sampled)::integer as days_sampled,
        sum(parties)::bigint as parties,
        sum(parties_interviewed)::bigint as parties_interviewed,
        sum(parties_missed)::bigint as parties_missed,
        sum(reported)::bigint as reported,
        if(sum(parties) > 0 and sum(parties_interviewed) = 0, null, sum(contribution)) as estimate,
        bool_or(expanded_by_gear) as expanded_by_gear
    from harvest_by_day
    group by site, year, species, week_start
),

with_strata as (
    select
        weeks.*,
        coalesce(sum(strata.variance), 0) as variance,
        coalesce(bool_or(strata.se_is_lower_bound), false) as se_is_lower_bound,
        coalesce(bool_or(strata.spans_weeks), false) as shares_stratum
    from weeks
    left join harvest_stratum as strata
        on
            weeks.site = strata.site and weeks.year = strata.year
            and weeks.species = strata.species
            and weeks.end_date >= strata.stratum_week
            and weeks.week_start <= if(strata.spans_weeks, strata.last_date, strata.stratum_week)
    group by all
)

select
    site,
    year,
    species,
    week_start,
    stat_week(start_date) as stat_week,
    start_date,
    end_date,
    days_open,
    days_sampled,
    parties,
    parties_interviewed,
    parties_missed,
    reported,
    estimate,
    case
        when estimate is null or expanded_by_gear or shares_stratum then null
        when se_is_lower_bound and variance = 0 then null
        else sqrt(variance)
    end as se,
    se_is_lower_bound
from with_strata
