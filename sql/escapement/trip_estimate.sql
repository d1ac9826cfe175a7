-- All fish that entered the study area, from a Petersen estimate on each two-day trip chained as in
-- Jolly-Seber (Conitz and Burril 2008). The interval is theirs; the full bootstrap's is wider.
-- Grain: site, year, species, study.
with caveat as (
    select * from method_caveat
    where method = 'petersen_jolly_seber'
)

select
    site,
    year,
    species,
    study,
    fit.* exclude (trips, status, note, caveats),
    status_of(caveat) as status,
    note_of(caveat) as note
from trip_fit
left join caveat using (site, year, species, study)
group by all
