-- The aged fish of each stratum, by sex, age and length type, with the stratum's weight. Pooled, a
-- source's fish are one stratum; weighted, the dated escapement samples are stratified by week.
-- Grain: site, year, species, source, method, stratum, sex, age, length_type.
-- Stored: season
-- Column n: Aged fish.
with fish as not materialized (
    select
        site,
        year,
        species,
        source,
        week_start(date) as week_start,
        sex,
        age,
        length_type,
        length_mm,
        sum(n_fish)::bigint as n_fish,
        -- NULL where a tally gives no spread.
        case
            when not bool_or(n_fish > 1 and length_sd is null)
                then sum((n_fish - 1) * coalesce(length_sd * length_sd, 0))
        end as length_squares
    from asl_sample
    where age is not null and n_fish > 0
    group by site, year, species, source, week_start(date), sex, age, length_type, length_mm
),

weeks as (
    select
        *,
        stratum_passage / sum(passage) over (partition by site, year, species) as share
    from age_weighting
    where stratum is not null
),

stratified as (
    select
        *,
        'pooled' as method,
        null::date as stratum,
        1::double as stratum_share,
        0::double as sampling_fraction
    from fish
    union all by name
    select
        fish.*,
        'weighted' as method,
        weeks.stratum,
        weeks.share as stratum_share,
        weeks.sampling_fraction
    from fish
    inner join weeks
        on
            fish.site = weeks.site and fish.year = weeks.year and fish.species = weeks.species
            and fish.week_start = weeks.week_start
    where fish.source = 'escapement'
),

centred as (
    select
        *,
        sum(n_fish * length_mm) over cell / sum(n_fish) filter (where length_mm > 0) over cell
            as cell_mean
    from stratified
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
    stratum_share,
    sampling_fraction,
    (sum(sum(n_fish)) over (partition by site, year, species, source, method, stratum))::bigint
        as stratum_aged,
    sum(n_fish)::bigint as n,
    sum(if(length_mm is null, 0, n_fish))::bigint as measured,
    min(cell_mean) as mean_mm,
    case
        when not bool_or(length_mm is not null and length_squares is null)
            then sum(length_squares + n_fish * pow(length_mm - cell_mean, 2))
    end as length_squares
from centred
group by
    site, year, species, source, method, stratum, sex, age, length_type, stratum_share,
    sampling_fraction
