-- The share of the escapement from each brood year.
-- Grain: site, year, species, method, brood_year.
select
    site,
    year,
    species,
    method,
    brood_year,
    total_age,
    n,
    proportion,
    se
from age_group_proportion
where source = 'escapement' and age is null and total_age is not null
