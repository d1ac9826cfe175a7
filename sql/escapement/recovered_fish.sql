-- The recovery phase of a two-sample study: each fish counted at its first recovery only, and each
-- recapture traced to its marking stratum by its tag or its batch marks.
-- Grain: site, year, species, study, and the line of the file.
-- Stored: season
-- Column stratum: Marking stratum of the recaptures; NULL where it is not known.
-- Column length_mm: Length in millimetres; for a tagged fish, as measured at marking.
with recovery as not materialized (
    select * from capture_record
    where
        design = 'two_sample' and problem is null
        and if(layout = 'tally', coalesce(examined, recaptured) is not null, phase = 'recovery')
),

marking as (
    select
        site,
        year,
        species,
        study,
        max(stratum) as strata,
        bool_or(fish is not null) as has_tags,
        list(distinct struct_pack(marks := mark_given, stratum))
        filter (len(mark_given) > 0 and stratum is not null) as marks_given
    from marked_release
    group by all
),

tagged as (
    select
        site,
        year,
        species,
        study,
        fish,
        min(stratum) as stratum,
        max(length_mm) as length_mm
    from marked_release
    where fish is not null and remark is distinct from 'not marked'
    group by all
),

punched as (
    select
        site,
        year,
        species,
        study,
        flatten(list(distinct mark_given)) as punches
    from recovery
    where layout = 'fish'
    group by all
),

matched as (
    select
        recovery.*,
        study.tag_loss,
        marking.strata,
        marking.has_tags,
        coalesce(marking.marks_given, []) as legend,
        flatten(list_transform(legend, lambda given: given.marks)) as known_marks,
        list_filter(
            coalesce(punched.punches, []), lambda mark: not list_contains(known_marks, mark)
        ) as recovery_punches,
        list_filter(
            recovery.marks_carried, lambda mark: not list_contains(recovery_punches, mark)
        ) as marks,
        tagged.fish is not null as tag_known,
        tagged.stratum as tag_stratum,
        coalesce(marking.has_tags, false) and not tag_known and recovery.tag is not null
        and not recovery.tag_lost and len(recovery.marks_carried) = 0
        and recovery.fate = 'released' as has_strange_tag,
        -- With no untagged fish on record, the unmarked ones can only be those given a tag now;
        -- but a few strange tags are more likely misread.
        has_strange_tag and bool_and(
            recovery.layout = 'fish'
            and (recovery.tag is not null or recovery.tag_lost or len(recovery.marks_carried) > 0)
        ) over same_study
        and avg(has_strange_tag::integer) over same_study > 0.2 as is_newly_tagged,
        coalesce(tagged.length_mm, recovery.length_mm) as best_length,
        row_number() over (
            partition by recovery.site, recovery.year, recovery.species, recovery.study, fish
            order by recovery.event, recovery.date, recovery.source_line
        ) as sighting
    from recovery
    inner join study using (site, year, species, study)
    left join marking using (site, year, species, study)
    left join punched using (site, year, species, study)
    left join tagged using (site, year, species, study, fish)
    window same_study as (
        partition by recovery.site, recovery.year, recovery.species, recovery.study
    )
),

traced as (
    select
        *,
        -- The strata with exactly these marks; failing that, with more; failing that, with fewer.
        list_distinct(list_transform(
            coalesce(
                nullif(list_filter(legend, lambda given: given.marks = marks), []),
                nullif(list_filter(legend, lambda given: list_has_all(given.marks, marks)), []),
                list_filter(legend, lambda given: list_has_all(marks, given.marks))
            ),
            lambda given: given.stratum
        )) as candidates,
        list_contains(marks, 'unreadable') as is_unreadable,
        coalesce(
            tag_stratum,
            case
                when len(marks) > 0 and len(candidates) = 1 and strata > 1 and not is_unreadable
                    then candidates[1]
            end
        ) as traced_stratum,
        layout <> 'tally'
        and (sighting > 1 or (tag is null and marks <> marks_carried)) as is_repeat,
        case
            when is_repeat or is_newly_tagged then 0
            when layout = 'tally' then coalesce(recaptured, 0)
            when tag_known or tag is not null or tag_lost or len(marks) > 0 then n_fish
            else 0
        end as marked_fish,
        tag_lost and traced_stratum is null as is_lost
    from matched
)

select
    site,
    year,
    species,
    study,
    event,
    if(strata = 1, 1, traced_stratum) as stratum,
    best_length as length_mm,
    case when layout = 'tally' then examined when is_repeat then 0 else n_fish end as examined,
    case
        when layout = 'tally' and recaptured is null then null
        when is_lost and tag_loss <> 'apportion' then 0
        else marked_fish
    end as recaptured,
    if(is_lost, marked_fish, 0) as tags_lost,
    if(is_repeat or is_newly_tagged, n_fish, marked_fish) as n_fish,
    case
        when is_repeat then 'recovered twice'
        when is_newly_tagged then 'new tag'
        when marked_fish = 0 then null
        when is_lost then 'tag loss: ' || tag_loss
        when tag is not null and has_tags and not tag_known and not tag_lost then 'unknown tag'
        when traced_stratum is not null then null
        when len(marks) > 0 and len(legend) > 0 and len(candidates) = 0 and not is_unreadable
            then 'unknown mark'
    end as remark
from traced
