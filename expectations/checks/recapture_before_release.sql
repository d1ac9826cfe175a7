-- A tag or a stratum's mark recovered before it was put on.
-- Severity: error
-- Table: capture_event
-- When: phase = 'recovery' or stratum is not null
-- Column: date
-- Message: {subject} is recovered here before it was first given, on {released} (line
--   {release_line}).
-- Mend: Correct the date, tag or stratum on one of the two lines.
with tags as (
    select
        site,
        year,
        date,
        source_file,
        source_sheet,
        source_line,
        'Tag ' || tag as subject,
        arg_min(coalesce(date::varchar, 'event ' || event), moment) filter (phase = 'marking')
            over same_tag
            as released,
        arg_min(source_line, moment) filter (phase = 'marking') over same_tag as release_line
    from tag_sighting
    where design = 'two_sample'
    window same_tag as (partition by site, year, species, study, tag)
    qualify phase = 'recovery' and moment < min(moment) filter (phase = 'marking') over same_tag
),

releases as (
    select
        site,
        year,
        species,
        study,
        if(design = 'two_sample', stratum, sample) as stratum,
        min(date) as released,
        arg_min(source_line, date) as release_line
    from capture_tally
    where marked is not null
    group by all
)

select * from tags
union all by name
select
    c.site,
    c.year,
    c.date,
    c.source_file,
    c.source_sheet,
    c.source_line,
    'The mark of ' || c.stratum as subject,
    r.released::varchar as released,
    r.release_line
from capture_tally as c
inner join
    releases as r
    on
        c.site = r.site
        and c.year = r.year
        and c.species = r.species
        and c.study = r.study
        and c.stratum = r.stratum
where
    c.design = 'two_sample' and c.recaptured > 0 and c.date < r.released
    or c.earlier_marks > 0 and c.date <= r.released
