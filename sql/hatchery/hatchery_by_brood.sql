-- The share of all analyzed otoliths that carry the mark of each brood year, by source and for all
-- sources pooled. Marks of no known brood year have a row with a NULL one.
-- Grain: site, year, species, source, brood_year.
with sources as (
    select
        site,
        year,
        species,
        brood_year,
        marked,
        unnest([source, 'all']) as source
    from hatchery_by_mark
),

broods as (
    select
        site,
        year,
        species,
        source,
        brood_year,
        sum(marked)::bigint as marked
    from sources
    group by all
)

select
    broods.site,
    broods.year,
    broods.species,
    broods.source,
    broods.brood_year,
    total.analyzed,
    broods.marked,
    broods.marked / nullif(total.analyzed, 0) as proportion,
    proportion_se(broods.marked, total.analyzed) as se
from broods
inner join hatchery_contribution as total
    on
        broods.site = total.site and broods.year = total.year and broods.species = total.species
        and broods.source = total.source
