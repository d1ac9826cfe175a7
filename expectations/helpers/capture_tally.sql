-- The published tallies of each study, with its design and the sample that each row belongs to.
select
    c.*,
    d.design,
    d.event_dates,
    d.marking_strata,
    d.setting,
    coalesce(c.event, c.date::varchar) as sample
from capture_event as c
inner join
    study_design as d
    on c.site = d.site and c.year = d.year and c.species = d.species and c.study = d.study
where c.layout = 'tally'
