-- The design of each study: as declared, or as its rows show it. NULL where they leave it open,
-- so that no check refuses a study for breaking the rules of a design that it may not have.
with events as (
    select
        site,
        year,
        species,
        study,
        count(distinct phase) = 2 and event is not null as has_both_phases,
        count(phase) as with_phase,
        count(*) filter (layout = 'tally') as tallies,
        count(*) filter (earlier_marks is not null) as with_earlier_marks,
        count(stratum) as with_stratum,
        count(*) filter (examined is not null and recaptured is not null) as samples,
        count(*) filter (examined is not null and marked is not null) as marking_samples
    from capture_event
    group by site, year, species, study, event
),

studies as (
    select
        site,
        year,
        species,
        study,
        case
            when
                sum(with_earlier_marks) > 0 or count(*) filter (has_both_phases) > 1
                then 'two_day_trips'
            when sum(with_phase) > 0 or sum(with_stratum) > 0 then 'two_sample'
            when
                sum(tallies) > 0 and sum(samples) < 3 and sum(marking_samples) < 2
                then 'two_sample'
        end as shown
    from events
    group by site, year, species, study
)

select
    s.site,
    s.year,
    s.species,
    s.study,
    coalesce(
        d.setting ->> 'design',
        case d.setting ->> 'method'
            when 'petersen' then 'two_sample'
            when 'darroch' then 'two_sample'
            when 'petersen_jolly_seber' then 'two_day_trips'
            when 'popan' then 'jolly_seber'
            else d.setting ->> 'method'
        end,
        case when d.marking_strata > 0 then 'two_sample' end,
        s.shown
    ) as design,
    d.setting,
    coalesce(d.event_dates, 0) as event_dates,
    coalesce(d.marking_strata, 0) as marking_strata
from studies as s
left join study_setting as d on s.site = d.site and s.year = d.year and s.study = d.study
qualify row_number() over (partition by s.site, s.year, s.species, s.study order by d.position) = 1
