-- Hatchery returns from each brood as of each season and its net contribution, with their status.
-- The sums are in hatchery_total.
-- Grain: site, year, species, brood_year.
-- Column year: The season that the figures are as of; no later year enters them.
select
    brood.* exclude (confidential, due_years, has_vague_marks),
    note_of(caveat) as note,
    brood.confidential,
    status_of(caveat) as status
from hatchery_total as brood
left join hatchery_caveat as caveat
    on
        brood.site = caveat.site and brood.year = caveat.year and brood.species = caveat.species
        and brood.brood_year::varchar = caveat.subject
group by all
