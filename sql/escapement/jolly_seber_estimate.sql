-- All fish that entered, by Jolly-Seber with the adjustment of Schwarz et al. (1993), as given in
-- Conitz (2010). The interval is the bootstrap's.
-- Grain: site, year, species, study.
with caveat as (
    select * from method_caveat
    where method = 'jolly_seber'
)

select
    site,
    year,
    species,
    study,
    jolly_seber_fit.* exclude (events, status, note, caveats),
    status_of(caveat) as status,
    note_of(caveat) as note
from open_population_fit
left join caveat using (site, year, species, study)
group by all
