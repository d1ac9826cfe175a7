-- The fish sampled in each period, and the passage or harvest that they were taken from. The
-- periods are statistical weeks, or the strata of season.toml. Only sources with dated samples are
-- here.
-- Grain: site, year, species, sample, source, period.
-- Column period: Number of the period, in order of date.
-- Column variance: Variance of the total.
-- Column timing_variance: The part of that variance which cancels in the sum of all periods.
-- Column parties: Interviewed parties behind a harvest.
-- Column has_tally: True where a tally of the count or the harvest runs on into the next period.
-- Column settings: The sample's section of season.toml.
with dated as materialized (
    select
        site,
        year,
        species,
        sample,
        source,
        date,
        sum(n_fish) as sampled
    from sampled_fish
    where date is not null
    group by all
),

days as (
    select
        site,
        year,
        species,
        'escapement' as source,
        date,
        date + (cumulative is null)::integer as end_date,
        if(
            coverage = 'tally',
            cumulative - coalesce(last_value(cumulative ignore nulls) over (
                partition by site, year, species order by date
                rows between unbounded preceding and 1 preceding
            ), 0),
            total
        ) as total,
        variance,
        if(jack_sampling.adults_only, jacks, 0) as jacks_unsampled
    from weir_day
    left join jack_sampling using (site, year, species)
    union all by name
    select
        site,
        year,
        species,
        'harvest' as source,
        start_date as date,
        end_date,
        contribution as total,
        variance + timing_variance as variance,
        timing_variance,
        parties_interviewed as parties
    from harvest_by_day
),

samples as (
    select distinct
        site,
        year,
        species,
        sample,
        source
    from dated
),

either as (
    select * from dated
    union all by name
    select
        days.* replace (
            total - if(sample = 'otolith', 0, coalesce(jacks_unsampled, 0)) as total
        ),
        samples.sample
    from days
    inner join samples using (site, year, species, source)
),

placed as (
    select
        either.*,
        season.settings -> if(sample = 'otolith', 'otoliths', 'ages') as section,
        (section -> (source || '_strata'))::date[] as starts
    from either
    inner join season using (site, year)
)

select
    site,
    year,
    species,
    sample,
    source,
    period_of(date, starts) as period,
    bool_and(starts is null) as is_week,
    if(is_week, week_start(min(date)), min(date)) as start_date,
    if(is_week, week_start(min(date)) + 6, max(date)) as end_date,
    stat_week(min(date)) as stat_week,
    coalesce(sum(sampled), 0)::bigint as sampled,
    sum(total order by date) as total,
    coalesce(sum(variance order by date), 0) as variance,
    coalesce(sum(timing_variance order by date), 0) as timing_variance,
    sum(parties)::bigint as parties,
    coalesce(bool_or(period_of(end_date, starts) > period_of(date, starts)), false) as has_tally,
    min(len(starts)) as strata_starts,
    min(section) as settings
from placed
group by site, year, species, sample, source, period
