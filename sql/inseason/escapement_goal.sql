-- The goal in force in each year that has a season or a published figure. Of the goals that any
-- season of the site declares for that year, it is the one that began last; among equals, the
-- year's own season speaks first, and then the latest.
-- Grain: site, year, species.
with listed as (
    select
        site,
        year,
        species,
        unnest(from_json(settings -> '$.goal', '["JSON"]')) as goal
    from season
),

goals as (
    select
        site,
        year as declared_in,
        coalesce(goal ->> 'species', species) as species,
        (goal ->> 'low')::double as goal_low,
        (goal ->> 'high')::double as goal_high,
        goal ->> 'kind' as goal_kind,
        coalesce((goal ->> 'from_year')::integer, year) as from_year,
        (goal ->> 'to_year')::integer as to_year,
        goal ->> 'citation' as citation,
        (goal ->> 'adults_only')::boolean as adults_only
    from listed
),

years as (
    select
        site,
        year
    from season
    union
    select
        site,
        year
    from annual_record
)

select
    years.site,
    years.year,
    goals.species,
    goals.goal_low,
    goals.goal_high,
    goals.goal_kind,
    goals.from_year,
    goals.to_year,
    goals.citation,
    goals.adults_only
from years
inner join goals
    on
        years.site = goals.site
        and years.year between goals.from_year and coalesce(goals.to_year, 9999)
qualify row_number() over (
    partition by years.site, years.year, goals.species
    order by
        goals.from_year desc, goals.declared_in = years.year desc, goals.declared_in desc,
        goals.goal_low desc, goals.goal_high desc
) = 1
