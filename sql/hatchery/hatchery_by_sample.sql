-- The share of otoliths with a hatchery mark in each sample. Unread otoliths are left out.
-- Column proportion: Marked otoliths as a share of those read.
-- Grain: site, year, species, source, date, sample_id.
with tallies as (
    select
        site,
        year,
        species,
        source,
        date,
        sample_id,
        sum(n_fish)::bigint as sampled,
        sum(if(marked is null, 0, n_fish))::bigint as analyzed,
        sum(if(marked, n_fish, 0))::bigint as marks
    from otolith
    group by all
)

select
    * exclude (marks),
    analyzed - marks as unmarked,
    marks as marked,
    marks / nullif(analyzed, 0) as proportion,
    proportion_se(marks, analyzed) as se
from tallies
