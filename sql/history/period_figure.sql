-- The yearly figures that are averaged over each period, as of each season. An escapement of part
-- of the run is left out, with its terminal run and harvest rate, and so is a provisional figure.
-- Grain: site, year, species, period, quantity, from_year.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column quantity: The column of annual_run that is averaged.
-- Column from_year: The year of the figure.
-- Column value: The figure.
-- Column as_published: The figure, published ones first.
-- Column confidential: True where the year's harvest in it comes from too few parties to publish.
-- Column sources: Which of the year's escapement and harvest it is computed from.
with figure as (
    select
        site,
        year,
        species,
        harvest_confidential,
        is_minimum or escapement_provisional as lacks_escapement,
        harvest_provisional,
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
    from run_total
)

select
    history_period.*,
    figure.quantity,
    figure.year as from_year,
    figure.value,
    figure.as_published,
    case
        when figure.quantity = 'escapement' then ['escapement']
        when figure.quantity in ('harvest', 'onsite_harvest') then ['harvest']
        when figure.quantity in ('terminal_run', 'harvest_rate') then ['escapement', 'harvest']
        else []
    end as sources,
    figure.harvest_confidential and list_contains(sources, 'harvest') as confidential
from history_period
inner join figure
    on
        history_period.site = figure.site and history_period.species = figure.species
        and figure.year between history_period.first_year and history_period.last_year
where
    figure.value is not null
    and not (figure.lacks_escapement and list_contains(sources, 'escapement'))
    and not (figure.harvest_provisional and list_contains(sources, 'harvest'))
