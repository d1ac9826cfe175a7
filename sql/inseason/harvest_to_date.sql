-- The harvest estimate as it stood at the end of each day with a record, from the records up to
-- that day alone. It ends at harvest_estimate. A tally counts from its last day.
-- Grain: site, year, species, date.
-- Column parties_interviewed: Parties interviewed so far.
with changes as (
    select
        site,
        year,
        species,
        stratum_week,
        stratum_gear,
        sample_day,
        end_date as date,
        sum(days_open) as days_open,
        sum(days_sampled) as days_sampled,
        sum(parties) as parties,
        sum(parties_interviewed) as interviewed,
        sum(harvest) as fish,
        bool_or(species_listed) as listed
    from harvest_party
    group by all
),

-- A unit is a sampled day, or a gear.
units as (
    select
        *,
        if(sum(interviewed) over unit > 0, sum(parties) over unit, 0) as covered,
        coalesce(covered * sum(fish) over unit / sum(interviewed) over unit, 0) as expanded
    from changes
    window unit as (
        partition by site, year, species, stratum_week, stratum_gear, sample_day order by date
    )
),

unit_steps as (
    select
        *,
        covered - lag(covered, 1, 0) over unit as more_covered,
        expanded - lag(expanded, 1, 0) over unit as more_expanded
    from units
    window unit as (
        partition by site, year, species, stratum_week, stratum_gear, sample_day order by date
    )
),

strata as (
    select
        *,
        sum(more_covered) over stratum as all_covered,
        coalesce(
            sum(more_expanded) over stratum * sum(parties) over stratum / nullif(all_covered, 0)
            * coalesce(sum(days_open) over stratum / nullif(sum(days_sampled) over stratum, 0), 1),
            0
        ) as estimate,
        if(all_covered = 0, sum(parties) over stratum, 0) as unestimated,
        (sum(days_open) over stratum > 0 and sum(days_sampled) over stratum = 0)::integer
            as unsampled
    from unit_steps
    window stratum as (partition by site, year, species, stratum_week, stratum_gear order by date)
),

stratum_steps as (
    select
        *,
        estimate - lag(estimate, 1, 0) over stratum as more_fish,
        unestimated + unsampled - lag(unestimated + unsampled, 1, 0) over stratum as more_gaps
    from strata
    window stratum as (
        partition by site, year, species, stratum_week, stratum_gear order by date, sample_day
    )
)

select
    site,
    year,
    species,
    date,
    lead(date) over so_far as next_date,
    case
        when bool_or(bool_or(listed)) over so_far and sum(sum(interviewed)) over so_far > 0
            then round(sum(sum(more_fish)) over so_far, 6)
    end as harvest_to_date,
    (sum(sum(interviewed)) over so_far)::bigint as parties_interviewed,
    sum(sum(more_gaps)) over so_far > 0 as harvest_incomplete
from stratum_steps
group by site, year, species, date
window so_far as (partition by site, year, species order by date)
