-- The rows of capture_event as the estimators read them: each in its numbered event and its phase,
-- and a capture history spread into a row for each capture.
-- Grain: site, year, species, study, and the line of the file, with each capture of a history.
-- Stored: season
-- Column phase_in_doubt: True where the phase was worked out, and its sample has both phases.
-- Column stratum: In a tally, the marking stratum or earlier trip that the marks came from.
with spread as (
    select
        capture_event.*,
        study.design,
        study.digits,
        study.event_dates,
        study.tag_loss,
        case
            when study.design in ('jolly_seber', 'two_day_trips') then study.pool_events else []
        end as pool_events,
        row_number() over (
            partition by site, year, species, study
            order by
                capture_event.source_file, capture_event.source_sheet, capture_event.source_line,
                capture_event.row_id
        ) as place,
        unnest(coalesce(nullif(list_filter(
            range(1, length(capture_event.history) + 1), lambda i: capture_event.history[i] <> '0'
        ), []), [null]))::integer as digit
    from capture_event
    inner join study using (site, year, species, study)
),

readable as (
    select
        * replace (
            case
                when layout <> 'history' then date
                when len(event_dates) = digits then event_dates[digit]
            end as date,
            case
                when layout <> 'history' then fate
                when history[digit] = '2' then 'dead'
                else 'released'
            end as fate,
            mark_list(if(layout = 'tally', stratum, marks_carried)) as marks_carried,
            mark_list(if(layout = 'tally', stratum, mark_given)) as mark_given
        ),
        coalesce('tag ' || tag, 'row ' || place) as fish,
        case
            when layout = 'history' and digit is null then 'empty history'
            when length(history) <> digits then 'short history'
            when layout = 'history' and design = 'two_day_trips' then 'wrong layout'
            when layout <> 'history' and digits is not null then 'mixed layouts'
            when layout = 'tally' and design = 'jolly_seber' then 'wrong layout'
            when
                layout = 'tally' and design = 'schnabel'
                and bool_or(layout = 'fish') over (partition by site, year, species, study)
                then 'mixed layouts'
            when layout = 'tally' and tag_lost and design <> 'two_sample' then 'wrong layout'
        end as problem
    from spread
),

-- A sample is an event or, where the rows name no events to tell apart, a date.
sighted as (
    select
        *,
        if(min(event) over same_study < max(event) over same_study, event, null) as sample_name,
        coalesce(sample_name, date::varchar) as sample,
        sample_order(date, event) as moment,
        tag_lost or coalesce(recaptured > 0, false) or (layout = 'fish' and len(marks_carried) > 0)
        or (tag is not null and moment > min(moment) over same_fish) as is_recapture,
        not is_recapture and case
            when layout = 'tally' then coalesce(marked > 0, false)
            when fate = 'dead' then false
            when count(tag) over same_study > 0 then tag is not null
            -- A mark that recaptures get too is the punch for a fish already examined.
            else
                len(mark_given) > 0
                and not bool_or(tag_lost or len(marks_carried) > 0) over same_mark
        end as gets_mark
    from readable
    window
        same_study as (partition by site, year, species, study),
        same_fish as (partition by site, year, species, study, fish),
        same_mark as (partition by site, year, species, study, mark_given)
),

timed as (
    select
        *,
        min(moment) over same_sample as sample_start,
        bool_or(gets_mark) over same_sample as sample_marks,
        bool_or(is_recapture) over same_sample as sample_recaptures
    from sighted
    window same_sample as (partition by site, year, species, study, sample)
),

staged as (
    select
        *,
        sample_start = min(sample_start) over same_study as is_first,
        sample_start = max(sample_start) over same_study as is_last,
        sample_marks and coalesce(
            sample_start < min(sample_start) filter (sample_recaptures) over same_study,
            not is_last
        ) as only_marks,
        -- The fish that a first sample caught in order to mark them were not searched for marks.
        coalesce(
            design = 'two_sample' and layout = 'tally' and stratum is null and examined > 0
            and coalesce(recaptured, 0) = 0
            and coalesce(phase = 'marking', is_first and only_marks and marked <= examined),
            false
        ) as is_marking_tally
    from timed
    window same_study as (partition by site, year, species, study)
),

phased as (
    select
        * replace (
            case
                when is_marking_tally then 'marking'
                when design <> 'two_sample' or layout = 'tally' then phase
                when layout = 'history' then if(digit = 1, 'marking', 'recovery')
                when phase is not null then phase
                -- A mark given in the last sample could never be recovered.
                when is_recapture or (is_last and sample_recaptures and not is_first)
                    then 'recovery'
                when gets_mark then 'marking'
                -- A carcass survey may fall on a day of marking, but not on the first.
                when only_marks and (fate = 'released' or is_first or tag is not null)
                    then 'marking'
                else 'recovery'
            end as phase,
            -- Nor, in a study written that way, do the last sample's new marks count.
            case
                when
                    is_last and not is_first and stratum is null and marked <= examined
                    and bool_or(is_marking_tally) over (partition by site, year, species, study)
                    then null
                else marked
            end as marked,
            if(is_marking_tally, null, examined) as examined,
            if(is_marking_tally, null, recaptured) as recaptured
        ),
        phase is null and (layout = 'fish' or is_marking_tally) as phase_inferred
    from staged
),

-- In a two-sample study only the recoveries belong to events; the marks belong to strata.
sampled as (
    select
        *,
        problem is null and case
            when design <> 'two_sample' then true
            when layout <> 'tally' then phase = 'recovery'
            when tag_lost and examined is null then tag_loss = 'apportion'
            else coalesce(examined, recaptured) is not null
        end as in_event
    from phased
),

gathered as (
    select
        *,
        coalesce(event, if(date is not null, min(event) over same_day, null)) as named,
        case
            when layout = 'history' then digit::varchar
            when len(event_dates) > 0 and date is not null
                then 'dates ' || greatest(len(list_filter(event_dates, lambda day: day <= date)), 1)
            when named is not null then 'named ' || named
            -- Consecutive dates, less their rank, fall on one day.
            when design = 'two_day_trips' then (date - (dense_rank() over days)::integer)::varchar
            else date::varchar
        end as event_key
    from sampled
    window
        same_day as (partition by site, year, species, study, in_event, date),
        days as (partition by site, year, species, study, in_event order by date)
),

dated as (
    select
        *,
        min(date) over same_event as event_date,
        case
            when layout = 'history' then digit::varchar
            else coalesce(min(named) over same_event, event_date::varchar, 'all')
        end as label,
        min(source_line) over same_event as first_line
    from gathered
    window same_event as (partition by site, year, species, study, in_event, event_key)
),

numbered as (
    select
        * replace (
            case
                when not in_event then null
                when layout = 'history' and design <> 'two_sample' then digit
                else dense_rank() over (
                    partition by site, year, species, study, in_event
                    order by event_date, try_cast(label as double), first_line, event_key
                )
            end::integer as event,
            case
                when design = 'two_day_trips' and layout = 'fish'
                    then coalesce(phase, if(date > event_date, 'recovery', 'marking'))
                else phase
            end as phase
        )
    from dated
)

select
    site,
    year,
    species,
    study,
    design,
    layout,
    event,
    pool_number(event, pool_events) as pool,
    if(in_event, label, null) as label,
    date,
    coalesce(end_date, date) as end_date,
    phase,
    phase_inferred,
    design = 'two_sample' and phase_inferred
    and min(phase) over same_sample < max(phase) over same_sample as phase_in_doubt,
    fish,
    tag,
    tag_lost,
    fate,
    marks_carried,
    mark_given,
    -- Where no row names a tag or mark, the marking goes without saying.
    tag is not null or len(mark_given) > 0 or layout = 'history' or not bool_or(
        layout = 'fish' and (tag is not null or len(mark_given) > 0)
    ) over (partition by site, year, species, study, in_event) as identifiable,
    length_mm,
    if(layout = 'tally', null, n_fish) as n_fish,
    stratum,
    marked,
    examined,
    recaptured,
    earlier_marks,
    problem,
    source_file,
    source_line
from numbered
window same_sample as (partition by site, year, species, study, sample)
