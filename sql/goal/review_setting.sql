-- How each stock's goal is reviewed. A review is as of the site's last year, and follows its latest
-- season.toml, whose settings are for the target species.
-- Grain: site, year, species.
with declared as (
    select
        site,
        arg_max(species, year) as species,
        arg_max(settings, year) -> '$.history.review' as review
    from season
    where season.declared
    group by site
)

select
    site,
    history_setting.year,
    species,
    history_setting.measure,
    history_setting.seed,
    coalesce((review ->> 'ar1')::boolean, false) as ar1,
    coalesce(review ->> 'curve', 'mean') as curve,
    (review ->> 'first_brood_year')::integer as first_brood_year,
    (review ->> 'last_brood_year')::integer as last_brood_year,
    review ->> 'counted_by' as counted_by,
    from_json(
        review -> 'candidate', '[{"name": "varchar", "low": "double", "high": "double"}]'
    ) as candidates
from history_setting
left join declared using (site, species)
where history_setting.is_latest
