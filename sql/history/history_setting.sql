-- How history is drawn up as of each season, and as of the last year of a site whose published
-- figures go on after its seasons. A year with no season.toml takes the latest one before it.
-- Grain: site, year, species.
-- Stored: site
-- Column first_year: First year for which the site has any figure for the species.
with known as (
    select
        site,
        year,
        species
    from run_total
    union
    select
        site,
        year,
        species
    from age_total
    union
    select
        site,
        year,
        species
    from hatchery_return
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

age_share as (
    select
        stock.site,
        stock.year,
        stock.species,
        age_total.total_age,
        coalesce(
            sum(age_total.escapement order by age_total.year, age_total.age), 0
        ) as fish,
        fish / nullif(sum(fish) over (partition by stock.site, stock.year, stock.species), 0)
            as share,
        list(age_total.year) filter (age_total.escapement is not null) as aged_years,
        list(age_total.year) filter (age_total.terminal_run is not null) as harvest_years
    from stock
    inner join age_total
        on
            stock.site = age_total.site and stock.species = age_total.species
            and stock.year >= age_total.year
    group by stock.site, stock.year, stock.species, age_total.total_age
),

observed as (
    select
        site,
        year,
        species,
        min(total_age) filter (share >= 0.001) as youngest_age,
        max(total_age) filter (share >= 0.001) as oldest_age,
        list_unique(flatten(list(harvest_years))) > list_unique(flatten(list(aged_years))) / 2
            as harvest_known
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
    coalesce(declared.measure, if(observed.harvest_known, 'terminal_run', 'escapement')) as measure,
    coalesce(declared.periods, []) as periods,
    declared.replicates,
    declared.seed
from stock
left join observed using (site, year, species)
asof left join declared on stock.site = declared.site and stock.year >= declared.year
