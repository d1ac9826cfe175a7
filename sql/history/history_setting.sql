-- How history is drawn up as of each season, and as of the last year of a site whose published
-- figures go on after its seasons. A year with no season.toml takes the latest one before it.
-- Grain: site, year, species.
-- Stored: site
-- Column first_year: First year for which the site has any figure for the species.
-- Column is_latest: True for the site's last year. A sheet's zeros for years to come make none.
-- Column declared_measure: What season.toml says that the returns count.
with known as (
    select
        site,
        year,
        species,
        greatest(escapement, harvest, permit_harvest, permits, commercial_harvest, broodstock) > 0
            as has_fish
    from run_total
    union
    select
        site,
        year,
        species,
        true as has_fish
    from age_total
    union
    select
        site,
        year,
        species,
        true as has_fish
    from hatchery_return
    union
    select
        site,
        coalesce(return_year, brood_year) as year,
        species,
        returns > 0 as has_fish
    from published_return
),

as_of as (
    select distinct
        site,
        year
    from (
        select
            site,
            year,
            true as is_season
        from season
        union all
        select
            site,
            year,
            false as is_season
        from known
        where has_fish
    ) as any_year
    qualify is_season or year = max(year) over (partition by site)
),

stock as (
    select
        as_of.site,
        as_of.year,
        known.species,
        min(known.year) as first_year
    from as_of
    inner join known on as_of.site = known.site and as_of.year >= known.year
    group by all
),

aged as (
    select
        site,
        year,
        species,
        age,
        total_age,
        escapement as fish
    from aged_run

    union all by name

    select
        site,
        coalesce(return_year, brood_year) as year,
        species,
        age,
        total_age,
        if(age is null, null, returns) as fish
    from published_return
),

age_share as (
    select
        stock.site,
        stock.year,
        stock.species,
        aged.total_age,
        coalesce(sum(aged.fish order by aged.year, aged.age, aged.fish), 0) as all_fish,
        all_fish
        / nullif(sum(all_fish) over (partition by stock.site, stock.year, stock.species), 0)
            as share
    from stock
    inner join aged
        on stock.site = aged.site and stock.species = aged.species and stock.year >= aged.year
    group by stock.site, stock.year, stock.species, aged.total_age
),

observed as (
    select
        site,
        year,
        species,
        min(total_age) filter (share >= 0.001) as youngest_age,
        max(total_age) filter (share >= 0.001) as oldest_age
    from age_share
    group by all
),

declared as (
    select
        site,
        year,
        species as target,
        (settings ->> '$.history.youngest_age')::integer as youngest_age,
        (settings ->> '$.history.oldest_age')::integer as oldest_age,
        settings ->> '$.history.returns' as measure,
        from_json(
            settings -> '$.history.period',
            '[{"name": "varchar", "first_year": "integer", "last_year": "integer"}]'
        ) as periods,
        (settings ->> 'replicates')::bigint as replicates,
        (settings ->> 'seed')::bigint as seed
    from season
    where season.declared
)

select
    stock.site,
    stock.year,
    stock.species,
    stock.first_year,
    if(declared.target = stock.species, declared.youngest_age, null) as declared_youngest_age,
    if(declared.target = stock.species, declared.oldest_age, null) as declared_oldest_age,
    coalesce(declared_youngest_age, least(observed.youngest_age, declared_oldest_age))
        as youngest_age,
    coalesce(declared_oldest_age, greatest(observed.oldest_age, declared_youngest_age))
        as oldest_age,
    coalesce(declared.measure, return_measure.measure, 'escapement') as measure,
    coalesce(declared.periods, []) as periods,
    declared.replicates,
    declared.seed,
    stock.year = max(stock.year) over (partition by stock.site) as is_latest,
    declared.measure as declared_measure
from stock
left join observed using (site, year, species)
asof left join return_measure
    on
        stock.site = return_measure.site and stock.species = return_measure.species
        and stock.year >= return_measure.year
asof left join declared on stock.site = declared.site and stock.year >= declared.year
