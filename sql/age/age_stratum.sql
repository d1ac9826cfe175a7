-- The aged fish of each stratum, by sex, age and length type, with the stratum's weight.
-- Grain: site, year, species, source, method, stratum, sex, age, length_type.
-- Stored: season
-- Column n: Aged fish.
with centred as (
    select
        *,
        sum(n_fish * length_mm) over cell / sum(n_fish) filter (where length_mm > 0) over cell
            as cell_mean
    from weighted_fish
    where sample = 'age'
    window cell as (
        partition by site, year, species, source, method, stratum, sex, age, length_type
    )
)

select
    site,
    year,
    species,
    source,
    method,
    stratum,
    sex,
    age,
    length_type,
    weight['total'] / weight['whole'] as stratum_share,
    sampling_fraction,
    weight['sampled'] as stratum_aged,
    sum(n_fish)::bigint as n,
    sum(if(length_mm is null, 0, n_fish))::bigint as measured,
    min(cell_mean) as mean_mm,
    -- NULL where a tally gives no spread.
    case
        when not bool_or(length_mm is not null and n_fish > 1 and length_sd is null)
            then sum(
                (n_fish - 1) * coalesce(length_sd * length_sd, 0)
                + n_fish * pow(length_mm - cell_mean, 2)
            )
    end as length_squares,
    weight
from centred
group by
    site, year, species, source, method, stratum, sex, age, length_type, sampling_fraction, weight
