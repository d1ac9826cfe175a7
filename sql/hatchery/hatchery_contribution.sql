-- The share of otoliths with a hatchery mark, by source and for all sources pooled. Unread otoliths
-- are left out.
-- Grain: site, year, species, source.
with tallies as (
    select
        site,
        year,
        species,
        coalesce(source, 'all') as source,
        sum(n_fish)::bigint as sampled,
        sum(if(marked is null, 0, n_fish))::bigint as analyzed,
        sum(if(marked, n_fish, 0))::bigint as marks,
        min(date) as first_date,
        max(date) as last_date
    from otolith
    group by grouping sets ((site, year, species, source), (site, year, species))
)

select
    site,
    year,
    species,
    source,
    sampled,
    analyzed,
    marks as marked,
    marks / nullif(analyzed, 0) as proportion,
    proportion_se(marks, analyzed) as se,
    se / nullif(proportion, 0) as cv,
    first_date,
    last_date
from tallies
