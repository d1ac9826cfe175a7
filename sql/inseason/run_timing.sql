-- The first day on which each share of the run had passed the weir, against the median of the years
-- in earlier_run, and the day by which the same share of the harvest had been taken. A date that
-- falls inside a tally is unknown, and so is one that rests on a total that is still growing.
-- Grain: site, year, species, quantile.
-- Column date: First day on which the cumulative count reached the quantile.
with days as (
    select
        site,
        year,
        species,
        date,
        coverage,
        cumulative_share,
        unnest([0.1, 0.25, 0.5, 0.75, 0.9]::double[]) as quantile
    from weir_day
),

dates as not materialized (
    select
        site,
        year,
        species,
        quantile,
        if(arg_min(coverage, date) = 'tally', null, min(date)) as date
    from days
    where cumulative_share >= quantile
    group by site, year, species, quantile
),

under_way as (
    select distinct
        site,
        year,
        species
    from weir_caveat
    where code = 'season_under_way'
),

compared as (
    select
        own.site,
        own.year,
        own.species,
        own.quantile,
        if(under_way.site is null, own.date, null) as date,
        count(earlier.date) as earlier_years,
        median((earlier.date + to_years(own.year - earlier.year))::date - date '2000-01-01')
            as earlier_day
    from dates as own
    left join under_way
        on
            own.site = under_way.site and own.year = under_way.year
            and own.species = under_way.species
    left join earlier_run
        on
            own.site = earlier_run.site and own.year = earlier_run.year
            and own.species = earlier_run.species
    left join dates as earlier
        on
            own.site = earlier.site and own.species = earlier.species
            and own.quantile = earlier.quantile and earlier_run.earlier_year = earlier.year
    group by all
)

select
    compared.site,
    compared.year,
    compared.species,
    compared.quantile,
    compared.date,
    compared.earlier_years,
    date '2000-01-01' + floor(compared.earlier_day)::integer as earlier_date,
    compared.date - earlier_date as days_late,
    min(harvest.end_date) filter (where not progress.under_way) as harvest_date
from compared
inner join season_progress as progress
    on compared.site = progress.site and compared.year = progress.year
left join harvest_timing as harvest
    on
        compared.site = harvest.site and compared.year = harvest.year
        and compared.species = harvest.species
        and compared.quantile <= harvest.harvest_share + 1e-12
group by
    compared.site, compared.year, compared.species, compared.quantile, compared.date,
    compared.earlier_years, compared.earlier_day
