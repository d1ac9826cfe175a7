-- All fish that entered, by Jolly-Seber with the adjustment of Schwarz et al. (1993), as given in
-- Conitz (2010). The interval is the bootstrap's.
-- Grain: site, year, species, study.
select
    site,
    year,
    species,
    study,
    jolly_seber_fit.* exclude (events, status, note),
    if(jolly_seber_fit.status = 'ok' and study_caution.caution, 'caution', jolly_seber_fit.status)
        as status,
    nullif(concat_ws(' ', jolly_seber_fit.note, study_caution.note), '') as note
from open_population_fit
left join study_caution using (site, year, species, study)
