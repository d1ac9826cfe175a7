-- More recaptures than there were marks: in a stratum, of a batch mark, on a trip or in the study.
-- Severity: error
-- Table: capture_event
-- When: layout = 'tally' or marks_carried is not null
-- Message: {recaptures:,} fish were recaptured from {subject}, but only {marks:,} were marked.
-- Mend: Check the numbers marked and recaptured, and that their columns are not swapped.
with marks as (
    select
        site,
        year,
        species,
        study,
        stratum,
        grouping(stratum) = 1 as is_whole,
        sum(marked) as marks,
        case
            when is_whole or min(label) = 'all' and len(max(mark_given)) = 0
                then 'the study as a whole' || if(min(layout) = 'weir', ', marked at the weir', '')
            when min(layout) = 'fish' and min(mark_given) = max(mark_given) and max(fish) is null
                then 'the mark ' || array_to_string(min(mark_given), '+')
            else 'stratum ' || min(label)
        end as subject
    from marked_release
    group by site, year, species, study, rollup (stratum)
),

strata as (
    select
        recovered_fish.*,
        marks.* exclude (site, year, species, study, stratum),
        sum(greatest(recaptured, tags_lost)) over (
            partition by site, year, species, study, marks.stratum, is_whole
        ) as recaptures
    from recovered_fish
    inner join marks using (site, year, species, study)
    -- A study is not refused for breaking the rules of a design that it may not have.
    anti join study_doubt using (site, year, species, study)
    where
        (is_whole or marks.stratum = recovered_fish.stratum)
        and coalesce(remark, '') not in ('unknown tag', 'seen again')
),

compared as (
    select * from strata
    where recaptures > marks
    qualify
        row_number() over (
            partition by site, year, species, study, is_whole, subject
            order by recaptured desc nulls last, source_line asc
        ) = 1
        and is_whole = bool_and(is_whole) over (partition by site, year, species, study)

    union all by name

    -- A trip recaptures its first day's marks; a Schnabel event, those of the events before it.
    select
        *,
        if(design = 'schnabel', 'the earlier events', 'the first day of this trip') as subject,
        recaptured as recaptures,
        if(
            design = 'schnabel',
            coalesce(sum(coalesce(marked, examined - recaptured)) over earlier, 0),
            marked
        ) as marks
    from capture_record
    where
        layout = 'tally' and problem is null
        and (design = 'schnabel' or design = 'two_day_trips' and examined is not null)
    window earlier as (
        partition by site, year, species, study
        order by event range between unbounded preceding and 1 preceding
    )
)

select
    *,
    if(layout = 'tally', 'recaptured', 'n_fish') as column_name,
    if(layout = 'tally', recaptured, n_fish) as value
from compared
where recaptures > marks and marks >= 0
