-- Recaptures from a marking stratum or an earlier trip that the study does not have.
-- Severity: error
-- Table: capture_event
-- When: stratum is not null
-- Column: stratum
-- Message: No marks were given in a stratum or trip of this name.
-- Mend: Use the name on the line that has its `marked`, or add that line. Marks that could not be
--   read go under the stratum `unreadable`.
with trips as (
    select
        *,
        dense_rank() over (partition by site, year, species, study order by date, sample) as number
    from capture_tally
    where marked is not null and design = 'two_day_trips'
),

known as (
    select
        site,
        year,
        species,
        study,
        stratum
    from capture_tally
    where marked is not null and design is distinct from 'two_day_trips'
    union all
    select
        site,
        year,
        species,
        study,
        unnest([event, date::varchar, number::varchar]) as stratum
    from trips
    union all
    select
        site,
        year,
        species,
        study,
        mark_given as stratum
    from capture_event
    union all
    select
        site,
        year,
        species,
        study,
        unnest(
            range(1, marking_strata::bigint + 1)::varchar[]
            || (setting ->> '$.marks[*]')
            || (setting ->> '$.marking_strata[*]')
        ) as stratum
    from study_design
)

select c.* from capture_tally as c
anti join
    known as k
    on
        c.site = k.site
        and c.year = k.year
        and c.species = k.species
        and c.study = k.study
        and c.stratum = k.stratum
where c.stratum != 'unreadable' and coalesce(c.recaptured, c.earlier_marks) is not null
