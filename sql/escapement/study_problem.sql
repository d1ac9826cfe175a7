-- What a study's estimates leave out or assume, with the number of fish concerned.
-- Grain: site, year, species, study, problem.
-- Stored: season
-- Column problem: Short name of the matter.
-- Column detail: The matter in words.
-- Column fish: Fish concerned; NULL for a matter of settings.
with found as (
    select
        site,
        year,
        species,
        study,
        unnest([
            problem,
            case
                when not phase_inferred or design <> 'two_sample' then null
                when layout = 'tally' then 'first sample'
                when phase = 'marking' and tag is null and len(mark_given) > 0
                    then 'phase in doubt'
                when phase_in_doubt then 'both phases'
                else 'no phase'
            end,
            case
                when
                    design = 'two_day_trips' and phase_inferred
                    and date - min(date) over (partition by site, year, species, study, event) > 1
                    then 'long trip'
            end
        ]) as problem,
        coalesce(n_fish, greatest(marked, examined, recaptured, earlier_marks)) as fish,
        -- A history is one fish, however many captures it has.
        if(layout = 'history', fish, null) as history
    from capture_record
    qualify
        history is null or row_number() over (partition by site, year, species, study, history) = 1

    union all by name
    select
        site,
        year,
        species,
        study,
        remark as problem,
        n_fish as fish
    from fish_sighting

    union all by name
    select
        site,
        year,
        species,
        study,
        'unmatched punches' as problem,
        unmatched as fish
    from capture_history

    union all by name
    select
        site,
        year,
        species,
        study,
        if(layout = 'weir', 'weir marks', remark) as problem,
        coalesce(n_fish, marked) as fish
    from marked_release

    union all by name
    select
        site,
        year,
        species,
        study,
        unnest([remark, if(stratum is null, 'no stratum', null)]) as problem,
        unnest([n_fish, recaptured]) as fish
    from recovered_fish

    union all by name
    select
        site,
        year,
        species,
        study,
        case
            when examined is null or recaptured > examined then 'too few examined'
            when recaptured is null then 'recaptures blank'
        end as problem,
        greatest(examined, recaptured) as fish
    from recovery_stratum

    union all by name
    select
        site,
        year,
        species,
        study,
        case
            when marked_at_event >= event then 'later trip'
            when marked_at_event is null and marked_on_trip > 1 then 'no trip'
        end as problem,
        earlier_marks as fish
    from trip_tally
),

size as (
    select
        site,
        year,
        species,
        study,
        max(event) as events,
        sum(fish) as fish,
        max(stratum) as strata,
        sum(recaptured) as recaptured,
        sum(recaptured) filter (traced) as traced
    from (
        select
            site,
            year,
            species,
            study,
            event,
            fish
        from study_event
        union all by name
        select
            site,
            year,
            species,
            study,
            stratum
        from marked_release
        union all by name
        select
            site,
            year,
            species,
            study,
            recaptured,
            stratum is not null as traced
        from recovered_fish
    ) as part
    group by all
),

problem as (
    select
        site,
        year,
        species,
        study,
        problem,
        sum(fish)::bigint as fish
    from found
    where problem is not null and fish > 0
    group by all

    union all by name

    select
        site,
        year,
        species,
        study,
        unnest([
            if(size.events is null, 'no records', null),
            if(study.design_in_doubt, 'design in doubt', null),
            if(study.design = 'schnabel' and not study.design_declared, 'taken as closed', null),
            if(nullif(len(study.event_dates), 0) <> study.digits, 'wrong dates', null),
            if(
                list_max(flatten(study.pool_events || study.pool_recovery)) > size.events
                or list_max(flatten(study.pool_marking)) > size.strata
                or (len(study.pool_events) > 0 and study.design in ('two_sample', 'schnabel')),
                'wrong pool', null
            )
        ]) as problem
    from study
    left join size using (site, year, species, study)
)

select
    site,
    year,
    species,
    study,
    problem,
    problem.fish,
    case
        when
            problem.problem = 'no stratum'
            and problem.fish > size.recaptured / 4
            and size.traced > 0
            then 'marks_not_traced'
        when problem.problem = 'lost on trip' and problem.fish > size.fish / 20 then 'marks_lost'
        else words.code
    end as code,
    replace(words.note, '{}', format('{:,}', coalesce(problem.fish, 0))) as detail
from problem
inner join study_problems() as words using (problem)
left join size using (site, year, species, study)
where problem.problem <> 'no stratum' or size.strata > 1
