-- The captures as the estimators read them, each in its numbered event. In a two-sample study only
-- the recoveries belong to events; the marks belong to strata.
-- Grain: site, year, species, study, and the line of the file, with each capture of a history.
-- Stored: season
-- Column stratum: In a tally, the marking stratum or earlier trip that the marks came from.
with capture as (
    select
        phased_capture.*,
        study.event_dates,
        if(study.design in ('jolly_seber', 'two_day_trips'), study.pool_events, []) as pool_events,
        problem is null and case
            when study.design <> 'two_sample' then true
            when layout <> 'tally' then phase = 'recovery'
            when tag_lost and examined is null then study.tag_loss = 'apportion'
            else coalesce(examined, recaptured) is not null
        end as in_event
    from phased_capture
    inner join study using (site, year, species, study)
),

gathered as (
    select
        *,
        case
            when layout = 'history' then digit::varchar
            when len(event_dates) > 0 and date is not null
                then 'dates ' || greatest(len(list_filter(event_dates, lambda day: day <= date)), 1)
            when label is not null then 'named ' || label
            -- Consecutive dates, less their rank, fall on one day.
            when design = 'two_day_trips' then (date - (dense_rank() over days)::integer)::varchar
            else date::varchar
        end as event_key
    from capture
    window days as (partition by site, year, species, study, in_event order by date)
),

dated as (
    select
        *,
        min(date) over same_event as event_date,
        min(sample) over same_event as first_sample,
        case
            when layout = 'history' then digit::varchar
            else coalesce(min(label) over same_event, event_date::varchar, 'all')
        end as event_label
    from gathered
    window same_event as (partition by site, year, species, study, in_event, event_key)
)

select
    site,
    year,
    species,
    study,
    design,
    layout,
    case
        when not in_event then null
        when layout = 'history' and design <> 'two_sample' then digit
        else dense_rank() over (
            same_part order by if(len(event_dates) > 0, event_date, null), first_sample, event_key
        )
    end::integer as event,
    pool_number(event, pool_events) as pool,
    if(in_event, event_label, null) as label,
    date,
    coalesce(end_date, date) as end_date,
    case
        when design = 'two_day_trips' and layout = 'fish'
            then coalesce(phase, if(date > event_date, 'recovery', 'marking'))
        else phase
    end as phase,
    phase_inferred,
    phase_in_doubt,
    fish,
    tag,
    tag_lost,
    fate,
    marks_carried,
    mark_given,
    -- Where no row names a tag or mark, the marking goes without saying.
    tag is not null or len(mark_given) > 0 or layout = 'history' or not bool_or(
        layout = 'fish' and (tag is not null or len(mark_given) > 0)
    ) over same_part as identifiable,
    length_mm,
    if(layout = 'tally', null, n_fish) as n_fish,
    stratum,
    marked,
    examined,
    recaptured,
    earlier_marks,
    problem,
    source_file,
    source_line,
    source_sheet,
    sample
from dated
window same_part as (partition by site, year, species, study, in_event)
