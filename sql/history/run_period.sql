-- Means and medians of the yearly figures over each period, as of each season. A year whose
-- escapement is only of part of the run is left out of escapement, terminal run and harvest rate.
-- Grain: site, year, species, period, quantity.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column quantity: The column of annual_run that is averaged.
-- Column confidential: True where a year's harvest in it comes from too few parties to publish.
with figure as (
    select
        site,
        year,
        species,
        harvest_confidential,
        is_minimum,
        unnest([
            ('escapement', escapement, escapement_as_published),
            ('harvest', harvest, harvest_as_published),
            ('terminal_run', terminal_run, terminal_run_as_published),
            (
                'harvest_rate', harvest_rate,
                harvest_as_published / nullif(terminal_run_as_published, 0)
            ),
            ('onsite_harvest', onsite_harvest, coalesce(published_harvest, onsite_harvest)),
            ('permit_harvest', permit_harvest, permit_harvest),
            ('permits', permits, permits),
            ('harvest_per_permit', harvest_per_permit, harvest_per_permit),
            ('commercial_harvest', commercial_harvest, commercial_harvest)
        ]::struct(quantity varchar, value double, as_published double)[], max_depth := 2)
    from annual_run
)

select
    history_period.*,
    figure.quantity,
    count(*) as years,
    avg(figure.value order by figure.year) as mean,
    median(figure.value) as median,
    min(figure.value) as minimum,
    max(figure.value) as maximum,
    avg(figure.as_published order by figure.year) as mean_as_published,
    median(figure.as_published) as median_as_published,
    bool_or(
        figure.harvest_confidential
        and figure.quantity in ('harvest', 'onsite_harvest', 'terminal_run', 'harvest_rate')
    ) as confidential
from history_period
inner join figure
    on
        history_period.site = figure.site and history_period.species = figure.species
        and figure.year between history_period.first_year and history_period.last_year
where
    figure.value is not null
    and not (
        figure.is_minimum and figure.quantity in ('escapement', 'terminal_run', 'harvest_rate')
    )
group by all
