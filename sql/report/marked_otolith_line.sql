-- Marked otoliths as the report prints them: by brood year for each sample, and by mark for the
-- season.
-- Grain: site, year, species, per, source, date, sample_id, brood_year, mark_id.
-- Column per: sample or mark.
-- Column marked: Otoliths with a hatchery mark.
select
    site,
    year,
    species,
    if(grouping(date) = 0, 'sample', 'mark') as per,
    source,
    date,
    sample_id,
    brood_year,
    mark_id,
    sum(marked)::bigint as marked
from hatchery_by_mark
group by site, year, species, source, brood_year, grouping sets ((date, sample_id), (mark_id))
