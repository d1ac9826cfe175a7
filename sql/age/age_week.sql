-- The weeks by which age samples are weighted, with what was done about each that has too few. The
-- rules are in age_weighting.
-- Grain: site, year, species, week_start.
select
    weeks.* exclude (is_thin, stratum_aged),
    note_of(caveat) as note
from age_weighting as weeks
left join age_caveat as caveat
    on
        weeks.site = caveat.site and weeks.year = caveat.year and weeks.species = caveat.species
        and weeks.week_start::varchar = caveat.subject
group by all
