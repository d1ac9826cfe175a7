-- Each handling of a tagged fish. `moment` orders a study's rows: by date, or by event number.
select
    c.*,
    d.design,
    case
        when bool_and(c.date is not null) over study_rows then c.date - date '1970-01-01'
        else try_cast(c.event as integer)
    end as moment
from capture_event as c
inner join
    study_design as d
    on c.site = d.site and c.year = d.year and c.species = d.species and c.study = d.study
where c.layout = 'fish' and c.tag is not null
window study_rows as (partition by c.site, c.year, c.species, c.study)
