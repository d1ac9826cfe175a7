-- The first day on which each share of the run had passed the weir, against the median of earlier
-- years, and the day by which the same share of the harvest had been taken. A date that falls
-- inside a tally is unknown.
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

compared as (
    select
        own.site,
        own.year,
        own.species,
        own.quantile,
        own.date,
        count(earlier.date) as earlier_years,
        median((earlier.date + to_years(own.year - earlier.year))::date - date '2000-01-01')
            as earlier_day
    from dates as own
    inner join weir_setting as setting on own.site = setting.site and own.year = setting.year
    left join dates as earlier
        on
            own.site = earlier.site and own.species = earlier.species
            and own.quantile = earlier.quantile and own.year > earlier.year
            and not list_contains(setting.leave_out_years, earlier.year)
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
    min(harvest.end_date) as harvest_date
from compared
left join harvest_timing as harvest
    on
        compared.site = harvest.site and compared.year = harvest.year
        and compared.species = harvest.species
        and compared.quantile <= harvest.harvest_share + 1e-12
group by
    compared.site, compared.year, compared.species, compared.quantile, compared.date,
    compared.earlier_years, compared.earlier_day
