-- Every mark-recapture estimate of each study, as its estimator gives it. Declared length strata
-- are summed, each side of the interval in quadrature.
-- Grain: site, year, species, study, method.
-- Stored: season
with results as (
    select
        site,
        year,
        species,
        study,
        unnest([
            coalesce(result_of('petersen', bailey_fit), result_of('petersen', petersen_fit)),
            result_of('darroch', darroch_fit)
        ]) as result
    from two_sample_fit

    union all

    select
        site,
        year,
        species,
        study,
        unnest([result_of('jolly_seber', jolly_seber_fit), result_of('popan', popan_fit)]) as result
    from open_population_fit

    union all

    select
        site,
        year,
        species,
        study,
        result_of('petersen_jolly_seber', fit) as result
    from trip_fit

    union all

    select
        site,
        year,
        species,
        study,
        result_of('stream_life', fit) as result
    from stream_life_fit

    union all

    select
        site,
        year,
        species,
        study,
        result_of('schnabel', fit) as result
    from schnabel_fit
),

by_length as (
    select
        site,
        year,
        species,
        study,
        if(count(estimate) = count(*), sum(estimate order by stratum), null) as total,
        sqrt(sum(se * se order by stratum)) as total_se,
        sqrt(sum(pow(estimate - ci_low, 2) order by stratum)) as below,
        sqrt(sum(pow(ci_high - estimate, 2) order by stratum)) as above
    from length_stratum
    where declared
    group by site, year, species, study
)

select
    site,
    year,
    species,
    study,
    result.*
from results
where result is not null

union all by name

select
    site,
    year,
    species,
    study,
    'sum' as method,
    total as estimate,
    if(total is null, null, total_se) as se,
    total - below as ci_low,
    total + above as ci_high
from by_length
