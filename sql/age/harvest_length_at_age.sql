-- Mean length by sex and age of the fish sampled from the harvest: pooled, and weighted where the
-- samples and the harvest are dated.
-- Grain: site, year, species, method, sex, age, length_type.
-- Column n: Aged fish that were measured.
select
    site,
    year,
    species,
    method,
    sex,
    age,
    brood_year,
    length_type,
    n,
    mean_mm,
    se_mm
from age_group_length
where source = 'harvest' and age is not null
