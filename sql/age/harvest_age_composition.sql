-- The age and sex composition of the fish sampled from the harvest, pooled.
-- Grain: site, year, species, method, sex, age.
select
    site,
    year,
    species,
    method,
    sex,
    age,
    brood_year,
    n,
    proportion,
    se
from age_group_proportion
where source = 'harvest' and age is not null
