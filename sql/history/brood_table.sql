-- Spawners and returns of each brood as of each season, with their status. A brood that is not
-- complete has no returns per spawner. The sums are in brood_total.
-- Grain: site, year, species, brood_year.
-- Column year: The season that the figures are as of; no later year enters them.
select
    brood.* exclude (confidential, due_years, spawners_short, is_noted),
    note_of(caveat) as note,
    brood.confidential,
    status_of(caveat) as status
from brood_total as brood
left join brood_caveat as caveat
    on
        brood.site = caveat.site and brood.year = caveat.year and brood.species = caveat.species
        and brood.brood_year::varchar = caveat.subject
group by all
