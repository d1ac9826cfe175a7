-- The cautions that a year's escapement, harvest and ages pass on to what is computed from them.
-- Grain: site, species, from_year, from_figure, code.
-- Column year: The same as from_year.
select distinct
    site,
    year,
    species,
    year as from_year,
    figure as from_figure,
    code,
    phrase
from year_caveat
-- What the ages have from the count comes with the escapement.
where level = 'caution' and (figure <> 'age' or year_caveat.from_figure is null)
