-- The harvest estimate as it stood at the end of each day with a record, from the records up to
-- that day alone. It ends at harvest_estimate. A tally counts from its last day.
-- Grain: site, year, species, date.
-- Column parties_interviewed: Parties interviewed so far.
with cells as not materialized (
    select
        site,
        year,
        species,
        stratum,
        stratum_week,
        sample_day,
        kind,
        period as date,
        end_date,
        sum(days_open) as days_open,
        sum(days_sampled) as days_sampled,
        sum(parties) as parties,
        sum(parties_interviewed) as known,
        sum(harvest) as fish,
        bool_or(species_listed) as listed
    from harvest_party
    group by all
),

days as (
    select distinct
        site,
        year,
        species,
        end_date as variant
    from cells
),

so_far as (
    select
        cells.*,
        days.variant
    from cells
    inner join days using (site, year, species)
    where cells.end_date <= days.variant
),

weighted as (
    select
        *,
        sum(days_open) over same_days > 0 and sum(days_sampled) over same_days = 0 as unsampled
    from party_weights('so_far')
    window same_days as (partition by site, year, species, variant, stratum, stratum_week)
)

select
    site,
    year,
    species,
    variant as date,
    lead(variant) over (partition by site, year, species order by variant) as next_date,
    if(bool_or(listed) and sum(known) > 0, round(sum(fish * weight), 6), null) as harvest_to_date,
    sum(known)::bigint as parties_interviewed,
    bool_or(unestimated > 0 or unsampled) as harvest_incomplete
from weighted
group by site, year, species, variant
