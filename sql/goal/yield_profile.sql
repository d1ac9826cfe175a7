-- The optimal-yield, overfishing and expected-yield profiles of each spawner-recruit curve
-- (Fleischman et al. 2013), at round numbers of spawners and at the bounds in review_range.
-- Grain: site, year, species, spawners.
-- Column spawners: The number of spawners that the row is for.
-- Column status: The status of the curve in spawner_recruit, whose note gives the reason.
with point as (
    select
        site,
        year,
        species,
        unnest(fit.profile, max_depth := 2)
    from spawner_recruit_fit
)

select
    point.*,
    curve.confidential,
    curve.status
from point
inner join spawner_recruit as curve using (site, year, species)
