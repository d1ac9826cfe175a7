-- Mean length of the aged fish in every grouping by sex and age, from which the length views
-- select. Pooled, the standard error is SD / sqrt(n). Weighted, the mean is a ratio of two
-- stratified totals and its variance is linearised. Length types are never averaged together.
-- Grain: site, year, species, source, method, sex, age, length_type.
-- Column age: European or total age; NULL for all ages.
-- Column n: Aged fish that were measured.
with cells as (
    select
        site,
        year,
        species,
        source,
        method,
        length_type,
        coalesce(sex, 'all') as sex,
        age,
        min(stratum_aged) as aged,
        min(stratum_share) / aged as weight,
        min(sampling_fraction) as fraction,
        sum(measured) as fish,
        sum(measured * mean_mm) / fish as cell_mean,
        count(length_squares) = count(*) as spread_known,
        greatest(
            sum(length_squares + measured * mean_mm * mean_mm) - fish * cell_mean * cell_mean, 0
        ) as squares
    from age_stratum
    where measured > 0
    group by site, year, species, source, method, length_type, stratum, cube (sex, age)
),

residuals as (
    select
        *,
        sum(weight * fish * cell_mean) over same_group / sum(weight * fish) over same_group
            as group_mean,
        squares + fish * (1 - fish / aged) * pow(cell_mean - group_mean, 2) as residual_squares
    from cells
    window same_group as (partition by site, year, species, source, method, length_type, sex, age)
)

select
    site,
    year,
    species,
    source,
    method,
    sex,
    age,
    year - total_age(age) as brood_year,
    length_type,
    sum(fish)::bigint as n,
    min(group_mean) as mean_mm,
    case
        when n < 2 or not bool_and(spread_known) then null
        when method = 'pooled' then sqrt(sum(squares) / (n - 1) / n)
        else
            sqrt(sum(
                weight * weight * (1 - fraction) * aged / nullif(aged - 1, 0) * residual_squares
            )) / sum(weight * fish)
    end as se_mm
from residuals
group by site, year, species, source, method, sex, age, length_type
