-- The chance that each range of a review gives 90% of the maximum sustained yield, at its bounds
-- and on average between them.
-- Grain: site, year, species, place.
-- Column chance_at_low: Chance of 90% of the maximum at the lower bound.
-- Column chance_at_high: Chance of 90% of the maximum at the upper bound.
-- Column mean_chance: That chance, averaged over the range.
-- Column overfishing_at_low: Chance that the lower bound is too few spawners to give it.
-- Column yield_at_low: Median yield at the lower bound.
-- Column yield_at_high: Median yield at the upper bound.
-- Column status: The status of the curve in spawner_recruit, whose note gives the reason.
with within as (
    select
        review_range.*,
        point.* exclude (site, year, species),
        (point.spawners - lag(point.spawners) over rising)
        * (point.optimal_yield_90 + lag(point.optimal_yield_90) over rising) / 2 as area
    from review_range
    inner join yield_profile as point using (site, year, species)
    where point.spawners between goal_low and coalesce(goal_high, goal_low)
    window rising as (partition by site, species, place order by point.spawners)
)

select
    site,
    year,
    species,
    place,
    name,
    goal_low,
    goal_high,
    max(optimal_yield_90) filter (spawners = goal_low) as chance_at_low,
    max(optimal_yield_90) filter (spawners = goal_high) as chance_at_high,
    sum(area order by spawners) / nullif(goal_high - goal_low, 0) as mean_chance,
    max(overfishing_90) filter (spawners = goal_low) as overfishing_at_low,
    max(expected_yield) filter (spawners = goal_low) as yield_at_low,
    max(expected_yield) filter (spawners = goal_high) as yield_at_high,
    confidential,
    status
from within
group by site, year, species, place, name, goal_low, goal_high, confidential, status
