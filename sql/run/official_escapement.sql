-- The official escapement, its status and the reason for it. The rules are in escapement_choice.
-- Grain: site, year, species.
-- Column declared: True where season.toml chose the estimate.
select
    site,
    year,
    species,
    choice.study,
    choice.method,
    escapement,
    se,
    cv,
    ci_low,
    ci_high,
    status_of(caveat) as status,
    note_of(caveat) as note,
    declared,
    is_minimum,
    choice.reason,
    coalesce(bool_or(code = 'season_under_way' and level = 'caution'), false) as provisional
from escapement_choice as choice
left join escapement_caveat as caveat using (site, year, species)
group by all
