-- The mean share of each age over each period, as of each season. Every year with a whole age
-- composition counts equally, and an age that it lacks counts as zero. A season still under way is
-- left out. A period in which any year has total ages is given in total ages.
-- Grain: site, year, species, period, age.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column se: Standard error of the mean, from the variation among years.
with ages as (
    select
        history_period.*,
        age_total.year as sample_year,
        bool_or(age_total.freshwater_age is null) over same_period as by_total_age,
        if(by_total_age, age_total.total_age::varchar, age_total.age) as age,
        if(by_total_age, null, age_total.freshwater_age) as freshwater_age,
        age_total.proportion,
        age_total.proportion_as_published,
        count(distinct age_total.year) over same_period as years
    from history_period
    inner join age_total
        on
            history_period.site = age_total.site and history_period.species = age_total.species
            and age_total.year between history_period.first_year and history_period.last_year
    where age_total.all_ages and not age_total.provisional
    window same_period as (
        partition by
            history_period.site, history_period.year, history_period.species, history_period.period
    )
),

member as (
    select
        * exclude (proportion, proportion_as_published),
        sum(proportion order by proportion) as proportion,
        sum(proportion_as_published order by proportion_as_published) as proportion_as_published
    from ages
    group by all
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
),

judged as (
    select
        averaged.*,
        status_of(caveat) as status,
        note_of(caveat) as note
    from averaged
    left join mean_caveat as caveat
        on
            averaged.site = caveat.site and averaged.year = caveat.year
            and averaged.species = caveat.species and 'age, ' || averaged.period = caveat.subject
    group by all
)

select
    * exclude (mean_square, status, note),
    sqrt(greatest(mean_square - mean * mean, 0) / nullif(years - 1, 0)) as se,
    sum(mean) filter (freshwater_age is not null) over (
        partition by site, year, species, period, freshwater_age
        order by age rows between unbounded preceding and unbounded following
    ) as freshwater_mean,
    status,
    note
from judged
