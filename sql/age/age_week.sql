-- The weeks by which the escapement's ages are weighted, with what was done about each that has too
-- few. The rules are in sample_weighting.
-- Grain: site, year, species, week_start.
-- Column week_start: The Sunday that begins the week, or the first day of a stratum of season.toml.
select
    weeks.site,
    weeks.year,
    weeks.species,
    weeks.start_date as week_start,
    weeks.stat_week,
    weeks.total as passage,
    weeks.sampled as aged,
    weeks.stratum,
    weeks.stratum_total as stratum_passage,
    weeks.sampling_fraction,
    note_of(caveat) as note,
    weeks.end_date
from sample_weighting as weeks
left join age_caveat as caveat
    on
        weeks.site = caveat.site and weeks.year = caveat.year and weeks.species = caveat.species
        and weeks.start_date::varchar = caveat.subject
where weeks.sample = 'age' and weeks.source = 'escapement'
group by all
