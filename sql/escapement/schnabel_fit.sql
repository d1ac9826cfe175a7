-- What the estimators make of each Schnabel study; schnabel_estimate sets it out in columns.
-- Grain: site, year, species, study.
-- Stored: season
-- Column regression: Schumacher and Eschmeyer's estimate.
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
)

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
