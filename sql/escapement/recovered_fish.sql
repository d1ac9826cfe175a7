-- The recovery phase of a two-sample study, with each recapture traced to its marking stratum by
-- its tag or its batch marks. Marked and unmarked fish are treated alike: where the crew gave
-- most unmarked fish something to know them by, each fish counts at its first recovery only, and
-- where it did not, each counts on every day that it was seen.
-- Grain: site, year, species, study, and the line of the file.
-- Stored: season
-- Column stratum: Marking stratum of the recaptures; NULL where it is not known.
-- Column length_mm: Length in millimetres; for a tagged fish, as measured at marking.
with recovery as not materialized (
    select
        *,
        regexp_replace(lower(fish), '(\D)0+', '\1', 'g') as likeness
    from capture_record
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
        filter (len(mark_given) > 0 and stratum is not null) as marks_given,
        flatten(list(distinct mark_given) filter (stratum is not null)) as known_marks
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

-- A tag that differs from one put on only in case or leading zeros is no new tag.
lookalike as (
    select distinct
        site,
        year,
        species,
        study,
        regexp_replace(lower(fish), '(\D)0+', '\1', 'g') as likeness
    from marked_release
),

carried as (
    select
        site,
        year,
        species,
        study,
        flatten(list(distinct if(layout = 'fish', mark_given, []))) as punches,
        unnest(list(distinct marks_carried)) as marks_carried
    from recovery
    group by site, year, species, study
),

-- Each set of marks that fish arrived with, less the punches that only the recovery gives.
unpunched as (
    select
        site,
        year,
        species,
        study,
        marks_carried,
        coalesce(marks_given, []) as legend,
        list_filter(
            marks_carried,
            lambda mark: not list_contains(punches, mark) or list_contains(known_marks, mark)
        ) as marks
    from carried
    left join marking using (site, year, species, study)
),

reading as (
    select
        * exclude (legend),
        len(legend) > 0 as has_legend,
        list_contains(marks, 'unreadable') as is_unreadable,
        -- The strata with exactly these marks; failing that, with more; failing that, with fewer.
        list_distinct(list_transform(
            coalesce(
                nullif(list_filter(legend, lambda given: given.marks = marks), []),
                nullif(list_filter(legend, lambda given: list_has_all(given.marks, marks)), []),
                list_filter(legend, lambda given: list_has_all(marks, given.marks))
            ),
            lambda given: given.stratum
        )) as candidates
    from unpunched
),

matched as (
    select
        recovery.*,
        study.tag_loss,
        marking.strata,
        marking.has_tags,
        tagged.fish is not null as tag_known,
        tagged.stratum as tag_stratum,
        coalesce(tagged.length_mm, recovery.length_mm) as best_length,
        recovery.layout = 'fish'
        and (recovery.tag is not null or recovery.tag_lost or len(recovery.marks_carried) > 0)
            as bears_mark,
        coalesce(marking.has_tags, false) and lookalike.likeness is null
        and recovery.tag is not null and not recovery.tag_lost and len(recovery.marks_carried) = 0
        and recovery.fate = 'released' as has_strange_tag,
        reading.* exclude (site, year, species, study, marks_carried)
    from recovery
    inner join study using (site, year, species, study)
    inner join reading using (site, year, species, study, marks_carried)
    left join marking using (site, year, species, study)
    left join tagged using (site, year, species, study, fish)
    left join lookalike using (site, year, species, study, likeness)
),

counted as (
    select
        *,
        count_if(has_strange_tag) over same_study as strange_tags,
        count_if(tag_known) over same_study as known_tags,
        count_if(bears_mark) over same_study as with_marks,
        bool_and(bears_mark) over same_study as all_marked,
        row_number() over (
            partition by site, year, species, study, fish
            order by event, date, tag_lost, len(marks_carried), fate = 'dead', marks, best_length
        ) as sighting,
        row_number() over (
            partition by site, year, species, study, fish, event, date
            order by tag_lost, len(marks_carried), fate = 'dead', marks, best_length
        ) as sighting_that_day,
        bool_or(
            layout = 'fish' and not tag_known
            and (len(mark_given) > 0 or len(marks) < len(marks_carried))
        ) over same_study as any_punched,
        -- Only the fish that were let go before the last event could be seen again.
        layout = 'fish' and not bears_mark and fate = 'released'
        and (event, date) < max((event, date)) over same_study as may_return
    from matched
    window same_study as (partition by site, year, species, study)
),

retagged as (
    select
        *,
        -- A few strange tags were misread. Many were put on now, and if no fish is untagged, the
        -- unmarked ones can be no others.
        has_strange_tag and strange_tags > with_marks / 5 and (
            all_marked or (known_tags > 0 and strange_tags >= least(known_tags, 5))
        ) as is_newly_tagged,
        greatest(
            sum(n_fish) filter (may_return and len(mark_given) > 0) over same_study,
            sum(n_fish) filter (tag is null and len(marks) < len(marks_carried)) over same_study,
            0
        ) / nullif(sum(n_fish) filter (may_return) over same_study, 0) as share_punched,
        any_punched and coalesce(share_punched >= 0.5, true) as is_punched
    from counted
    window same_study as (partition by site, year, species, study)
),

traced as (
    select
        *,
        coalesce(
            tag_stratum,
            case
                when len(marks) > 0 and len(candidates) = 1 and strata > 1 and not is_unreadable
                    then candidates[1]
            end
        ) as traced_stratum,
        is_punched or bool_or(is_newly_tagged) over (partition by site, year, species, study)
            as repeats_known,
        layout <> 'tally' and (
            if(repeats_known, sighting, sighting_that_day) > 1
            or (repeats_known and tag is null and len(marks) < len(marks_carried))
        ) as is_repeat,
        case
            when is_repeat or is_newly_tagged then 0
            when layout = 'tally' then coalesce(recaptured, 0)
            when tag_known or tag is not null or tag_lost or len(marks) > 0 then n_fish
            else 0
        end as marked_fish,
        may_return and len(mark_given) > 0 and share_punched between 0.1 and 0.9 as is_one_of_few,
        tag_lost and traced_stratum is null as is_lost
    from retagged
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
    if(is_repeat or is_newly_tagged or is_one_of_few, n_fish, marked_fish) as n_fish,
    case
        when is_one_of_few then 'partly punched'
        when is_repeat then 'recovered twice'
        when is_newly_tagged then 'new tag'
        when marked_fish = 0 then null
        when layout <> 'tally' and sighting > 1 then 'seen again'
        when is_lost then 'tag loss: ' || tag_loss
        when tag is not null and has_tags and not tag_known and not tag_lost then 'unknown tag'
        when traced_stratum is not null then null
        when len(marks) > 0 and has_legend and len(candidates) = 0 and not is_unreadable
            then 'unknown mark'
    end as remark,
    layout,
    tag,
    marks_carried,
    source_file,
    source_sheet,
    source_line
from traced
