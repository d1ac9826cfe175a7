-- Fish present at one event or more, by POPAN with constant survival and capture probability. The
-- gross estimate adds those that came and died between events.
-- Grain: site, year, species, study.
-- Column survival: Chance of living through one survival_unit.
select
    site,
    year,
    species,
    study,
    popan_fit.* exclude (events, status, note),
    if(open_population_fit.intervals is null, 'interval', 'day') as survival_unit,
    if(popan_fit.status = 'ok' and study_caution.caution, 'caution', popan_fit.status) as status,
    nullif(concat_ws(
        ' ',
        popan_fit.note,
        case
            when open_population_fit.intervals is null and popan_fit.estimate is not null
                then 'The events have no dates of their own and are taken to be evenly spaced.'
        end,
        study_caution.note
    ), '') as note
from open_population_fit
left join study_caution using (site, year, species, study)
