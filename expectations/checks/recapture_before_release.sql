-- A tag or a stratum's mark recovered before it was put on.
-- Severity: error
-- Table: capture_event
-- When: phase = 'recovery' or stratum is not null
-- Column: date
-- Message: {subject} is recovered here before it was first given, on {released} (line
--   {release_line}).
-- Mend: Correct the date, tag or stratum on one of the two lines.
with releases as (
    select
        site,
        year,
        species,
        study,
        if(design = 'two_sample', stratum, label) as stratum,
        min(date) as released,
        arg_min(source_line, date) as release_line
    from capture_record
    where layout = 'tally' and marked is not null
    group by all
)

select
    columns('^(site|year|date|source_.*)$'),
    'Tag ' || tag as subject,
    arg_min(coalesce(date::varchar, 'event ' || label), moment) filter (phase = 'marking')
        over same_tag
        as released,
    arg_min(source_line, moment) filter (phase = 'marking') over same_tag as release_line
from tag_sighting
where is_two_sample
window same_tag as (partition by site, year, species, study, tag)
qualify phase = 'recovery' and moment < min(moment) filter (phase = 'marking') over same_tag

union all by name

select
    columns('^(site|year|date|source_.*)$'),
    'The mark of ' || stratum as subject,
    released::varchar as released,
    release_line
from capture_record
inner join releases using (site, year, species, study, stratum)
where
    design = 'two_sample' and recaptured > 0 and date < released
    or earlier_marks > 0 and date <= released
