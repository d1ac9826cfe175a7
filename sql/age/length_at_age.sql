-- Mean length in the escapement by sex and age: pooled, and weighted by weekly passage where the
-- samples are dated. Each length type has its own rows.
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
where source = 'escapement' and age is not null
