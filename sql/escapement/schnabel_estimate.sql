-- A closed population from several samples: Schnabel's estimate in Chapman's form, and
-- Schumacher and Eschmeyer's beside it.
-- Grain: site, year, species, study.
-- Stored: season
with samples as (
    select
        site,
        year,
        species,
        study,
        list(examined order by event) as examined,
        list(recaptured order by event) as recaptured,
        list(released order by event) as released
    from schnabel_event
    group by all
),

fitted as (
    select
        site,
        year,
        species,
        study,
        schnabel(samples.examined, samples.recaptured, samples.released) as fit,
        schumacher_eschmeyer(samples.examined, samples.recaptured, samples.released) as regression
    from study
    left join samples using (site, year, species, study)
    where study.design = 'schnabel'
)

select
    site,
    year,
    species,
    study,
    fit.* exclude (status, note),
    if(fit.status = 'ok' and study_caution.caution, 'caution', fit.status) as status,
    nullif(concat_ws(' ', fit.note, study_caution.note), '') as note,
    regression.estimate as schumacher_estimate,
    regression.se as schumacher_se,
    regression.ci_low as schumacher_ci_low,
    regression.ci_high as schumacher_ci_high,
    if(regression.status = 'ok' and study_caution.caution, 'caution', regression.status)
        as schumacher_status,
    regression.note as schumacher_note
from fitted
left join study_caution using (site, year, species, study)
