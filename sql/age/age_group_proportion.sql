-- The share of the aged fish in every grouping by sex, age and brood year, from which the
-- composition views select. Within a stratum var(p) = p (1 - p) / (n - 1) x (1 - n / N), and
-- strata are weighted by their passage. The pooled estimate takes no finite-population factor.
-- Grain: site, year, species, source, method, sex, and age, total_age or neither.
-- Column age: European age; NULL for a row of several ages.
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
        min(stratum_share) as share,
        min(stratum_aged) as aged,
        sum(n) as n,
        pow(proportion_se(sum(n), aged), 2) * (1 - min(sampling_fraction)) as variance
    from fish
    group by
        site, year, species, source, method, stratum,
        grouping sets ((sex, age, total_age), (age, total_age), (total_age), (sex))
)

select
    site,
    year,
    species,
    source,
    method,
    sex,
    age,
    total_age,
    year - total_age as brood_year,
    sum(n)::bigint as n,
    least(sum(share * n / aged), 1) as proportion,
    sqrt(sum(share * share * variance)) as se
from strata
group by site, year, species, source, method, sex, age, total_age
