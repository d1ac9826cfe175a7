-- A closed population from several samples: Schnabel's estimate in Chapman's form, and
-- Schumacher and Eschmeyer's beside it.
-- Grain: site, year, species, study.
with caveat as (
    select * from method_caveat
    where method = 'schnabel'
)

select
    site,
    year,
    species,
    study,
    fit.* exclude (status, note, caveats),
    status_of(caveat) as status,
    note_of(caveat) as note,
    regression.estimate as schumacher_estimate,
    regression.se as schumacher_se,
    regression.ci_low as schumacher_ci_low,
    regression.ci_high as schumacher_ci_high,
    if(regression.status = 'ok', status_of(caveat), regression.status) as schumacher_status,
    regression.note as schumacher_note
from schnabel_fit
left join caveat using (site, year, species, study)
group by site, year, species, study, fit, regression
