-- A study area's estimate expanded to the whole lake or stream, with its status. The method is in
-- study_expansion.
-- Grain: site, year, species, study.
-- Column share: Weighted mean share of the spawners inside the study area.
-- Column stream: The surveyed stream that the study area lies in; NULL for all streams together.
with caveat as (
    select * from spawner_caveat
    where method = 'expanded'
)

select
    site,
    year,
    species,
    study,
    study_expansion.* exclude (
        site, year, species, study, area_method, events, weight_dropped, dropped, supplied,
        share_unused
    ),
    status_of(caveat) as status,
    note_of(caveat) as note
from study_expansion
left join caveat using (site, year, species, study)
group by all
