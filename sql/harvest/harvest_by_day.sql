-- Harvest on each day that was open or fished. Days that share a tally are one row. An open day
-- that was not sampled is unknown, and so is one whose parties were all missed.
-- Grain: site, year, species, start_date.
-- Stored: season
-- Column estimate: The interviewed parties' catch, expanded for the missed parties of their day
--   or, in one stage, of their gear. It is of the fisheries and strata that were sampled that day.
-- Column variance: The day's part of the variance of its week or stratum,
--   in proportion to its contribution.
-- Column timing_variance: What the day's part gains in variance because a stratum's sampled days
--   fall in its weeks by chance. It cancels in the season's sum.
with ordered as (
    select
        party.*,
        party.harvest * party.weight as fish,
        if(
            party.stratum_week is null,
            list_sum(list_transform(
                strata.by_week, lambda week: if(week['period'] = party.period, week['variance'], 0)
            )) / nullif(sum(fish) over same_week, 0),
            strata.variance / nullif(strata.estimate, 0)
        ) * fish as variance,
        if(strata.spans_weeks, (party.day_weight - 1) * strata.estimate / strata.days_open, 0)
        * fish as timing_variance,
        max(party.end_date) over (
            partition by party.site, party.year, party.species order by party.date
            range between unbounded preceding and interval 1 day preceding
        ) as covered_until
    from harvest_party as party
    inner join harvest_stratum as strata
        on
            party.site = strata.site and party.year = strata.year and party.species = strata.species
            and party.stratum is not distinct from strata.stratum
            and party.stratum_week is not distinct from strata.stratum_week
            and party.stratum_gear is not distinct from strata.stratum_gear
    window same_week as (
        partition by
            party.site, party.year, party.species, party.stratum, party.stratum_gear, party.period
    )
),

placed as (
    select
        *,
        max(if(date <= covered_until, null, date)) over so_far as start_date,
        max(if(week_start(date) <= covered_until, null, week_start(date))) over so_far as week_start
    from ordered
    window so_far as (partition by site, year, species order by date)
)

select
    site,
    year,
    species,
    start_date,
    max(end_date) as end_date,
    stat_week(start_date) as stat_week,
    week_start,
    count(distinct date) filter (days_open > 0)::integer as days_open,
    count(distinct date) filter (days_sampled > 0)::integer as days_sampled,
    sum(parties)::bigint as parties,
    sum(parties_interviewed)::bigint as parties_interviewed,
    sum(parties - parties_interviewed)::bigint as parties_missed,
    sum(harvest)::bigint as reported,
    if(sum(parties) = 0 and sum(days_sampled) > 0, 0, sum(harvest * party_weight)) as estimate,
    if(sum(parties) = 0 and sum(days_sampled) > 0, 0, sum(harvest * weight)) as contribution,
    -- A gear's variance cannot be shared out among its days.
    coalesce(
        bool_or(stratum_gear is not null and parties > 0 and party_weight is distinct from 1), false
    ) as expanded_by_gear,
    min(weight / party_weight) filter (where harvest is not null) as least_expansion,
    max(weight / party_weight) filter (where harvest is not null) as most_expansion,
    coalesce(sum(variance order by variance), 0) as variance,
    coalesce(sum(timing_variance order by timing_variance), 0) as timing_variance
from placed
group by site, year, species, start_date, week_start
