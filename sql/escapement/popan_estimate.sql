-- Fish present at one event or more, by POPAN with constant survival and capture probability. The
-- gross estimate adds those that came and died between events.
-- Grain: site, year, species, study.
-- Column survival: Chance of living through one survival_unit.
with caveat as (
    select * from method_caveat
    where method = 'popan'
)

select
    site,
    year,
    species,
    study,
    popan_fit.* exclude (events, status, note, caveats),
    if(intervals is null, 'interval', 'day') as survival_unit,
    status_of(caveat) as status,
    note_of(caveat) as note
from open_population_fit
left join caveat using (site, year, species, study)
group by all
