-- The Ricker curve through the complete broods as of each season, with the escapement that gives
-- the maximum sustained yield and its bootstrap interval.
-- Grain: site, year, species.
-- Stored: site
-- Column fit: What the estimator gives; stock_recruit sets it out in columns.
-- Column year: The season that the figures are as of; no later year enters them.
with series as (
    select
        site,
        year,
        species,
        min(brood_year) as first_brood_year,
        max(brood_year) as last_brood_year,
        bool_or(confidential) as confidential,
        list(spawners order by brood_year) as spawners,
        list(returns order by brood_year) as returns
    from brood_total
    where complete and spawners is not null
    group by all
)

select
    series.* exclude (spawners, returns),
    history_setting.measure,
    ricker(
        series.spawners, series.returns,
        replicates := history_setting.replicates, seed := history_setting.seed
    ) as fit
from series
inner join history_setting using (site, year, species)
