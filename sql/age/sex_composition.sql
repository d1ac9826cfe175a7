-- The sexes of the aged fish of the escapement: age_composition summed over ages.
-- Grain: site, year, species, method, sex.
select
    site,
    year,
    species,
    method,
    sex,
    n,
    proportion,
    se
from age_group_proportion
where source = 'escapement' and total_age is null
