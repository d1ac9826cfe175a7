-- Kolmogorov-Smirnov tests of whether a two-sample study caught some sizes more readily.
-- Grain: site, year, species, study, comparison.
-- Stored: season
with measured as (
    select
        site,
        year,
        species,
        study,
        list(length_mm order by length_mm) as lengths,
        list(marked order by length_mm) as marked,
        list(examined order by length_mm) as examined,
        list(recaptured order by length_mm) as recaptured
    from length_frequency
    where length_mm is not null
    group by all
),

paired as (
    select
        *,
        unnest(['marked and recaptured', 'examined and recaptured', 'marked and examined'])
            as comparison,
        unnest(['recovery', 'marking', null]) as phase,
        unnest([marked, examined, marked]) as first_sample,
        unnest([recaptured, recaptured, examined]) as second_sample
    from measured
)

select
    site,
    year,
    species,
    study,
    comparison,
    phase as phase_tested,
    unnest(ks_test(lengths, first_sample, lengths, second_sample))
from paired
where list_sum(first_sample) > 0 and list_sum(second_sample) > 0
