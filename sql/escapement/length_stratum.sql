-- A Petersen estimate for each length stratum: those of season.toml or, where both samples were
-- size-selective, the two either side of the length at which marked and recaptured differ most.
-- Fish that were not measured are shared among the strata like those that were.
-- Grain: site, year, species, study, stratum.
-- Stored: season
-- Column stratum: Number of the length stratum, from the shortest fish.
-- Column label: Its range of lengths.
-- Column declared: True where season.toml sets the strata, so that their sum stands for the study.
with selective as (
    select
        site,
        year,
        species,
        study,
        list(split_length) filter (phase_tested = 'recovery') as breaks
    from size_selectivity
    group by all
    having count(phase_tested) filter (differ) = 2
),

stratum as (
    select
        site,
        year,
        species,
        study,
        study.replicates,
        study.seed,
        len(study.length_strata) > 0 as declared,
        if(declared, study.length_strata, selective.breaks) as bounds,
        unnest(range(1, len(bounds) + 2))::integer as stratum
    from study
    left join selective using (site, year, species, study)
    where study.design = 'two_sample'
),

measured as (
    select
        stratum.*,
        list_prepend(null, stratum.bounds)[stratum.stratum] as over_mm,
        stratum.bounds[stratum.stratum] as up_to_mm,
        coalesce(sum(length_frequency.marked), 0) as marked,
        coalesce(sum(length_frequency.examined - length_frequency.recaptured), 0) as unmarked,
        coalesce(sum(length_frequency.recaptured), 0) as recaptured
    from stratum
    left join length_frequency
        on
            stratum.site = length_frequency.site
            and stratum.year = length_frequency.year
            and stratum.species = length_frequency.species
            and stratum.study = length_frequency.study
            and length_frequency.length_mm is not null
            and stratum.stratum
            = 1 + len(list_filter(stratum.bounds, lambda mm: mm < length_frequency.length_mm))
    group by all
),

expanded as (
    select
        measured.* exclude (marked, unmarked, recaptured),
        two_sample_fit.marked * measured.marked
        / nullif(sum(measured.marked) over same_study, 0) as marked,
        two_sample_fit.recaptured * measured.recaptured
        / nullif(sum(measured.recaptured) over same_study, 0) as recaptured,
        (two_sample_fit.examined - two_sample_fit.recaptured) * measured.unmarked
        / nullif(sum(measured.unmarked) over same_study, 0) as unmarked
    from measured
    inner join two_sample_fit using (site, year, species, study)
    window same_study as (partition by site, year, species, study)
),

fitted as (
    select
        *,
        petersen(
            marked, unmarked + recaptured, recaptured, replicates := replicates, seed := seed
        ) as fit
    from expanded
)

select
    site,
    year,
    species,
    study,
    stratum,
    concat_ws(' ', 'over ' || format('{:g}', over_mm), 'up to ' || format('{:g}', up_to_mm), 'mm')
        as label,
    over_mm,
    up_to_mm,
    declared,
    marked,
    unmarked + recaptured as examined,
    recaptured,
    fit.estimate,
    fit.se,
    fit.cv,
    fit.ci_low,
    fit.ci_high,
    fit.status,
    fit.note,
    fit.caveats
from fitted
