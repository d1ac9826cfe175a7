-- How many fish were sampled for age, sex and length, and how many gave each.
-- Grain: site, year, species, source.
select
    site,
    year,
    species,
    source,
    sum(n_fish)::bigint as sampled,
    sum(if(age is null, 0, n_fish))::bigint as aged,
    sum(if(length_mm is null, 0, n_fish))::bigint as measured,
    sum(if(sex = 'male', n_fish, 0))::bigint as males,
    sum(if(sex = 'female', n_fish, 0))::bigint as females,
    sum(if(date is null, n_fish, 0))::bigint as undated,
    min(date) as first_date,
    max(date) as last_date
from asl_sample
group by all
