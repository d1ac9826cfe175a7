-- The marking phase of a two-sample study, each row in its stratum. A study with no marking rows
-- of its own takes the fish marked at the weir.
-- Grain: site, year, species, study, and the line of the file.
-- Stored: season
-- Column label: Name of the stratum.
-- Column date: First day of the stratum, or of the row where the stratum is not one of days.
with own as not materialized (
    select
        *,
        case
            when layout = 'tally' then null
            when
                tag_lost or len(marks_carried) > 0
                or row_number() over (
                    partition by site, year, species, study, fish order by date, source_line
                ) > 1 then 'marked twice'
            when fate = 'dead' or not identifiable then 'not marked'
        end as remark
    from capture_record
    where
        design = 'two_sample' and problem is null
        and if(layout = 'tally', marked is not null, phase = 'marking')
),

release as (
    select
        site,
        year,
        species,
        study,
        layout,
        date,
        end_date,
        stratum as tally_stratum,
        if(tag is not null or layout = 'history', fish, null) as fish,
        mark_given,
        length_mm,
        n_fish,
        remark,
        case when layout = 'tally' then marked when remark is null then n_fish else 0 end as marked
    from own

    union all by name

    select
        site,
        year,
        species,
        study.study,
        'weir' as layout,
        weir_daily.date,
        coalesce(weir_daily.end_date, weir_daily.date) as end_date,
        []::varchar[] as mark_given,
        weir_daily.marked
    from study
    inner join weir_daily using (site, year, species)
    anti join own using (site, year, species, study)
    where study.design = 'two_sample' and weir_daily.marked > 0
),

labelled as (
    select
        release.*,
        case
            when len(study.marking_strata) > 0 and release.date is not null
                then greatest(
                    len(list_filter(study.marking_strata, lambda day: day <= release.date)), 1
                )
        end as period,
        mark_list(study.marks[period]) as period_mark,
        count(distinct release.mark_given) filter (len(release.mark_given) > 0)
            over same_study
        > 1 as by_mark,
        period is null and release.layout = 'fish' and not by_mark
        and bool_or(release.fish is not null) over same_study as by_week,
        case
            when period is not null then coalesce(study.marks[period], period::varchar)
            when release.layout = 'tally' then coalesce(release.tally_stratum, 'all')
            when by_week then coalesce('week ' || stat_week(release.date), 'all')
            when by_mark then coalesce(nullif(array_to_string(release.mark_given, '+'), ''), 'none')
            else 'all'
        end as label,
        case
            when by_week then week_start(release.date)
            else least(release.date, study.marking_strata[period])
        end as start_date
    from release
    inner join study using (site, year, species, study)
    window same_study as (partition by release.site, release.year, release.species, release.study)
),

placed as (
    select
        *,
        min(start_date) over same_stratum as stratum_date,
        sum(marked) over same_stratum > 0 as has_marks
    from labelled
    window same_stratum as (partition by site, year, species, study, label)
)

select
    site,
    year,
    species,
    study,
    if(has_marks, dense_rank() over (
        partition by site, year, species, study, has_marks
        order by stratum_date, try_cast(label as double), label
    ), null)::integer as stratum,
    label,
    start_date as date,
    end_date,
    layout,
    fish,
    -- What a recovery may call the stratum: the mark given, or else its declared mark or number.
    case
        when len(mark_given) > 0 then mark_given
        when len(period_mark) > 0 then period_mark
        else mark_list(period::varchar)
    end as mark_given,
    length_mm,
    marked,
    n_fish,
    remark
from placed
