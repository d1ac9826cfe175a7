-- More recaptures than there were marks: in a stratum, of a batch mark, on a trip or in the study.
-- Severity: error
-- Table: capture_event
-- When: layout = 'tally' or marks_carried is not null
-- Message: {recaptures:,} fish were recaptured from {subject}, but only {marks:,} were marked.
-- Mend: Check the numbers marked and recaptured, and that their columns are not swapped.
with strata as (
    select
        *,
        'stratum ' || stratum as subject,
        sum(recaptured) over same_stratum as recaptures,
        sum(marked) over same_stratum as marks
    from capture_tally
    where design = 'two_sample' and stratum is not null
    window same_stratum as (partition by site, year, species, study, stratum)
    qualify
        row_number() over (same_stratum order by recaptured desc nulls last, source_line asc) = 1
),

weir as (
    select
        site,
        year,
        species,
        nullif(sum(marked), 0) as marked
    from weir_daily
    group by site, year, species
),

studies as (
    select
        c.*,
        'the study as a whole' as subject,
        sum(c.recaptured) over study_rows as recaptures,
        coalesce(sum(c.marked) over study_rows, w.marked) as marks
    from capture_tally as c
    left join weir as w on c.site = w.site and c.year = w.year and c.species = w.species
    anti join
        capture_event as f
        on c.site = f.site and c.year = f.year and c.study = f.study and f.layout = 'fish'
    anti join
        strata as s
        on c.site = s.site and c.year = s.year and c.study = s.study and s.recaptures > s.marks
    where c.design = 'two_sample'
    window study_rows as (partition by c.site, c.year, c.species, c.study)
    qualify
        row_number() over (study_rows order by c.recaptured desc nulls last, c.source_line asc) = 1
),

-- A trip recaptures its first day's marks; a Schnabel event, those of the events before it.
samples as (
    select
        *,
        if(design = 'schnabel', 'the earlier events', 'the first day of this trip') as subject,
        recaptured as recaptures,
        if(
            design = 'schnabel',
            coalesce(sum(coalesce(marked, examined - recaptured)) over earlier, 0),
            marked
        ) as marks
    from capture_tally
    where design in ('two_day_trips', 'schnabel') and examined is not null
    window earlier as (
        partition by site, year, species, study
        order by date, try_cast(event as integer), source_line
        rows between unbounded preceding and 1 preceding
    )
),

batches as (
    select
        c.*,
        'the mark ' || coalesce(c.marks_carried, c.mark_given) as subject,
        sum(c.n_fish) filter (c.phase = 'recovery' and c.marks_carried is not null)
            over same_mark
            as recaptures,
        sum(c.n_fish) filter (c.phase = 'marking') over same_mark as marks
    from capture_event as c
    semi join
        study_design as d
        on c.site = d.site and c.year = d.year and c.study = d.study and d.design = 'two_sample'
    where
        c.layout = 'fish'
        and c.tag is null
        and if(c.phase = 'marking', c.mark_given, c.marks_carried) is not null
    window
        same_mark as (
            partition by
                c.site,
                c.year,
                c.species,
                c.study,
                if(c.phase = 'marking', c.mark_given, c.marks_carried)
        )
    qualify
        row_number() over (same_mark order by c.phase desc, c.n_fish desc, c.source_line asc) = 1
),

-- A study with only recoveries takes its marks from the weir.
recoveries as (
    select
        c.*,
        'the marks put on at the weir' as subject,
        sum(c.n_fish) filter (c.marks_carried is not null and c.tag is null)
            over study_rows
            as recaptures,
        w.marked as marks
    from capture_event as c
    inner join weir as w on c.site = w.site and c.year = w.year and c.species = w.species
    window study_rows as (partition by c.site, c.year, c.species, c.study)
    qualify
        bool_and(
            c.layout = 'fish' and c.mark_given is null and c.phase is distinct from 'marking'
        ) over study_rows
        and row_number()
            over (study_rows order by c.marks_carried is null, c.n_fish desc, c.source_line asc)
        = 1
),

compared as (
    select * from recoveries
    union all by name
    select * from strata
    union all by name
    select * from studies
    union all by name
    select * from samples
    union all by name
    select * from batches
)

select
    *,
    if(layout = 'tally', 'recaptured', 'n_fish') as column_name,
    if(layout = 'tally', recaptured, n_fish) as value
from compared
where recaptures > marks and marks >= 0
