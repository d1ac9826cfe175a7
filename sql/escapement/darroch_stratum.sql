-- The Darroch estimate of the fish in each marking stratum.
-- Grain: site, year, species, study, stratum.
-- Column stratum: Number of the marking stratum once pooled.
with fitted as (
    select
        site,
        year,
        species,
        study,
        unnest(darroch_fit.strata, max_depth := 2)
    from two_sample_fit
),

pooled as (
    select
        site,
        year,
        species,
        study,
        pool as stratum,
        concat_ws('-', min(stratum), nullif(max(stratum), min(stratum))) as strata
    from marking_stratum
    group by site, year, species, study, pool
)

select
    fitted.*,
    pooled.strata
from fitted
inner join pooled using (site, year, species, study, stratum)
