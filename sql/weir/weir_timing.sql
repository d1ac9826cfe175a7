-- What the site's other years say of each count's dates.
-- Grain: site, year, species.
-- Column usually_before: Median share of other years' fish that came before this count's first
--   day, where that is enough to doubt the count; otherwise NULL.
-- Column usually_after: The same for those that came after its last day.
-- Column vouched_for: True where three or more whole counts show that its dates span the run.
select
    site,
    year,
    species,
    usually_missed(early) as usually_before,
    usually_missed(late) as usually_after,
    count(early + late) filter (is_whole) >= 3 and coalesce(usually_before, usually_after) is null
        as vouched_for
from weir_overlap
group by site, year, species
