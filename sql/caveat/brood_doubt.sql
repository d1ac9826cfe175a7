-- The doubtful figures that each brood is computed from, as of each season: its parents' number,
-- its published returns, and the escapement, ages and harvest of its years of return.
-- Grain: site, year, species, brood_year, from_year, from_figure, code, phrase.
select distinct
    brood.site,
    brood.year,
    brood.species,
    brood.brood_year,
    doubt.* exclude (site, year, species, part)
from brood_total as brood
inner join return_doubt as doubt
    on brood.site = doubt.site and brood.species = doubt.species and brood.year >= doubt.from_year
where
    (doubt.from_year = brood.brood_year and doubt.part in ('escapement', 'spawners', 'brood'))
    or (
        list_contains(brood.due_years, doubt.from_year) and doubt.part not in ('spawners', 'brood')
        and (doubt.part not in ('harvest', 'harvest_age') or brood.measure <> 'escapement')
    )
