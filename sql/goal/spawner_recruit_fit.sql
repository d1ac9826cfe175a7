-- The Bayesian Ricker curve through the broods of each review. A year with no complete brood keeps
-- its place in the series, as AR(1) residuals need.
-- Grain: site, year, species.
-- Stored: site
-- Column fit: What the estimator gives; spawner_recruit and yield_profile set it out in columns.
with series as (
    select
        site,
        year,
        species,
        min(brood_year) as first_brood_year,
        max(brood_year) as last_brood_year,
        bool_or(confidential) as confidential,
        list(brood_year order by brood_year) as years,
        list(spawners order by brood_year) as spawners,
        list(returns order by brood_year) as returns
    from review_year
    where in_review and spawners is not null and returns is not null
    group by all
),

placed as (
    select
        *,
        list_transform(
            range(first_brood_year, last_brood_year + 1), lambda one: list_position(years, one)
        ) as places
    from series
),

bounds as (
    select
        site,
        year,
        species,
        flatten(list([goal_low, goal_high] order by place)) as goals
    from review_range
    group by all
)

select
    placed.* exclude (years, spawners, returns, places),
    setting.measure,
    setting.ar1,
    setting.curve,
    spawner_recruit(
        list_transform(placed.places, lambda one: placed.spawners[one]),
        list_transform(placed.places, lambda one: placed.returns[one]),
        ar1 := setting.ar1, curve := setting.curve, goals := bounds.goals, seed := setting.seed
    ) as fit
from placed
inner join review_setting as setting using (site, year, species)
left join bounds using (site, year, species)
