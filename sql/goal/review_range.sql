-- The ranges of spawners that a review weighs: the present goal, the percentile range where that
-- applies, and the candidates of season.toml.
-- Grain: site, year, species, place.
with present as (
    select
        setting.site,
        setting.year,
        setting.species,
        1 as place,
        'Present goal' as name,
        goal.goal_low,
        goal.goal_high
    from review_setting as setting
    inner join escapement_goal as goal
        on
            setting.site = goal.site and setting.species = goal.species
            and setting.year <= coalesce(goal.to_year, 9999)
    qualify goal.year = max(goal.year) over (partition by setting.site, setting.species)
)

select * from present

union all

select
    site,
    year,
    species,
    2 as place,
    'Percentile range' as name,
    goal_low,
    goal_high
from percentile_range
where applies

union all

select
    site,
    year,
    species,
    2 + number::integer as place,
    coalesce(candidate.name, 'Candidate ' || number) as name,
    candidate.low as goal_low,
    candidate.high as goal_high
from (
    select
        *,
        unnest(candidates) as candidate,
        generate_subscripts(candidates, 1) as number
    from review_setting
) as listed
