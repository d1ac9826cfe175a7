-- All fish that entered the study area, from a Petersen estimate on each two-day trip chained as in
-- Jolly-Seber (Conitz and Burril 2008). The interval is theirs; the full bootstrap's is wider.
-- Grain: site, year, species, study.
select
    site,
    year,
    species,
    study,
    fit.* exclude (trips, status, note),
    if(fit.status = 'ok' and study_caution.caution, 'caution', fit.status) as status,
    nullif(concat_ws(' ', fit.note, study_caution.note), '') as note
from trip_fit
left join study_caution using (site, year, species, study)
