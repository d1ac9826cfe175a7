-- The doubtful figures that each brood is computed from, as of each season: its parents'
-- number, and the escapement, ages and harvest of its years of return.
-- Grain: site, year, species, brood_year, from_year, from_figure, code.
select
    brood.site,
    brood.year,
    brood.species,
    brood.brood_year,
    doubt.* exclude (site, year, species)
from brood_total as brood
inner join year_doubt as doubt
    on brood.site = doubt.site and brood.species = doubt.species and brood.year >= doubt.from_year
where
    (doubt.from_year = brood.brood_year and doubt.from_figure in ('escapement', 'spawners'))
    or (
        list_contains(brood.due_years, doubt.from_year) and doubt.from_figure <> 'spawners'
        and (doubt.from_figure <> 'harvest' or brood.measure <> 'escapement')
    )
