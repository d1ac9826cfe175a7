-- Means and medians of the yearly figures over each period, as of each season. period_figure has
-- the years that enter them.
-- Grain: site, year, species, period, quantity.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column quantity: The column of annual_run that is averaged.
-- Column confidential: True where a year's harvest in it comes from too few parties to publish.
with averaged as (
    select
        site,
        year,
        species,
        period,
        first_year,
        last_year,
        quantity,
        count(*) as years,
        avg(value order by from_year) as mean,
        median(value) as median,
        min(value) as minimum,
        max(value) as maximum,
        avg(as_published order by from_year) as mean_as_published,
        median(as_published) as median_as_published,
        bool_or(confidential) as confidential
    from period_figure
    group by all
)

select
    averaged.*,
    status_of(caveat) as status,
    note_of(caveat) as note
from averaged
left join mean_caveat as caveat
    on
        averaged.site = caveat.site and averaged.year = caveat.year
        and averaged.species = caveat.species
        and averaged.quantity || ', ' || averaged.period = caveat.subject
group by all
