-- The mean share of each age over each period, as of each season. Every year with a whole age
-- composition counts equally, and an age that it lacks counts as zero.
-- Grain: site, year, species, period, age.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column se: Standard error of the mean, from the variation among years.
with member as (
    select
        history_period.*,
        annual_age.year as sample_year,
        annual_age.age,
        annual_age.freshwater_age,
        annual_age.proportion,
        annual_age.proportion_as_published,
        count(distinct annual_age.year) over (
            partition by
                history_period.site, history_period.year, history_period.species,
                history_period.period
        ) as years
    from history_period
    inner join annual_age
        on
            history_period.site = annual_age.site and history_period.species = annual_age.species
            and annual_age.year between history_period.first_year and history_period.last_year
    where annual_age.all_ages
),

averaged as (
    select
        site,
        year,
        species,
        period,
        first_year,
        last_year,
        age,
        freshwater_age,
        years,
        sum(proportion order by sample_year) / years as mean,
        sum(proportion * proportion order by sample_year) / years as mean_square,
        sum(proportion_as_published order by sample_year) / years as mean_as_published
    from member
    group by site, year, species, period, first_year, last_year, age, freshwater_age, years
)

select
    * exclude (mean_square),
    sqrt(greatest(mean_square - mean * mean, 0) / nullif(years - 1, 0)) as se,
    sum(mean) over (
        partition by site, year, species, period, freshwater_age
        order by age rows between unbounded preceding and unbounded following
    ) as freshwater_mean
from averaged
