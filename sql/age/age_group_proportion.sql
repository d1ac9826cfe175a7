-- The share of the aged fish in every grouping by sex, age and brood year, from which the
-- composition views select. The estimator is the macro stratified.
-- Grain: site, year, species, source, method, sex, and age, total_age or neither.
-- Column age: European or total age; NULL for a row of several ages.
with fish as (
    select
        *,
        total_age(age) as total_age
    from age_stratum
),

strata as (
    select
        site,
        year,
        species,
        source,
        method,
        coalesce(sex, 'all') as sex,
        age,
        total_age,
        weight,
        sum(n) as hits,
        share_in(weight, hits) as share
    from fish
    group by
        site, year, species, source, method, stratum, weight,
        grouping sets ((sex, age, total_age), (age, total_age), (total_age), (sex))
),

summed as (
    select
        * exclude (weight, hits, share),
        sum(hits)::bigint as n,
        stratified(weight, share) as sums
    from strata
    group by site, year, species, source, method, sex, age, total_age
)

select
    * exclude (n, sums),
    year - total_age as brood_year,
    n,
    share_of(sums) as proportion,
    share_se(sums) as se,
    sums
from summed
