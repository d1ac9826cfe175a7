-- Mean length in the escapement over all ages: of the aged fish, which is the total of
-- length_at_age, and, pooled, of every fish measured.
-- Grain: site, year, species, method, sex, length_type, aged_only.
-- Column n: Fish measured.
with measured as (
    select
        site,
        year,
        species,
        coalesce(sex, 'all') as sex,
        length_type,
        sum(n_fish)::bigint as n,
        sum(n_fish * length_mm) / n as mean_mm,
        bool_and(n_fish = 1 or length_sd is not null) as spread_known,
        sum((n_fish - 1) * coalesce(length_sd * length_sd, 0) + n_fish * length_mm * length_mm)
        - n * mean_mm * mean_mm as squares
    from asl_sample
    where source = 'escapement' and length_mm is not null and n_fish > 0
    group by site, year, species, length_type, rollup (sex)
)

select
    site,
    year,
    species,
    method,
    sex,
    length_type,
    true as aged_only,
    n,
    mean_mm,
    se_mm
from age_group_length
where source = 'escapement' and age is null
union all
select
    site,
    year,
    species,
    'pooled' as method,
    sex,
    length_type,
    false as aged_only,
    n,
    mean_mm,
    if(n > 1 and spread_known, sqrt(greatest(squares, 0) / (n - 1) / n), null) as se_mm
from measured
