-- The marked otoliths of each sample, by brood year and mark.
-- Grain: site, year, species, source, date, sample_id, brood_year, mark_id.
select
    site,
    year,
    species,
    source,
    date,
    sample_id,
    brood_year,
    mark_id,
    sum(n_fish)::bigint as marked
from otolith
where marked
group by all
