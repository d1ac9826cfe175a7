-- What a study's rows leave open, at the first line concerned. Only the first doubt is given, since
-- the phases hang on the design, and the design on the order of the samples.
with stated as (
    select
        *,
        coalesce(phase, named_phase) as stated
    from capture_mark
),

mark as (
    select
        site,
        year,
        species,
        study,
        bool_or(phase is not null) as has_phases,
        bool_or(label is not null) as has_labels,
        count(distinct sample) filter (is_recapture) as recapturing_samples,
        -- Trips that are undated, or too long to be known by their dates, look like this.
        len(list_intersect(
            list(distinct label) filter (phase = 'marking' and is_recapture),
            list(distinct label) filter (phase = 'recovery')
        )) > 1 as marks_again,
        -- Some crews' mark or recap says whether the fish had a tag, not when it was caught.
        bool_and(layout = 'fish') and bool_and(is_recapture) filter (stated = 'recovery') and (
            max(sample) filter (stated = 'marking') = max(sample) and max(sample) > 1
            or max(date) filter (stated = 'marking') >= min(date) filter (stated = 'recovery')
        ) as phase_is_status
    from stated
    group by all
),

capture as (
    select
        capture_record.*,
        mark.* exclude (site, year, species, study),
        study_sample.label as sample_label,
        study_sample.named_phase,
        study_sample.order_in_doubt,
        study.design_declared,
        study.design_in_doubt,
        study.design = 'two_sample' as is_two_sample,
        len(study.event_dates) > 0 and capture_record.date is not null as has_declared_event,
        is_two_sample and layout = 'fish' and phase_inferred as is_guessed,
        is_two_sample and phase is null and stratum is null and marked > 0 and examined > 0
        and coalesce(recaptured, 0) = 0 and recapturing_samples > 0 as looks_first
    from capture_record
    inner join study_sample using (site, year, species, study, sample)
    inner join study using (site, year, species, study)
    inner join mark using (site, year, species, study)
    where study.digits is null
),

doubted as (
    select
        *,
        case
            -- Of two samples, the order matters only where it gives fish their phase.
            when
                order_in_doubt and not has_declared_event and (
                    not is_two_sample or looks_first
                    or layout = 'fish' and named_phase is null and (is_guessed or not has_phases)
                )
                then 'order'
            when looks_first and sample_label is null and date is null then 'label'
            when not (is_two_sample or has_declared_event) and has_labels and sample_label is null
                then 'label'
            when design_in_doubt and recapturing_samples > 1 then 'design'
            when is_two_sample and marks_again and not design_declared then 'design'
            when phase_is_status and phase = 'recovery' and not design_declared then 'status'
            when
                is_guessed and (
                    phase_in_doubt or has_phases or sample_label is not null
                    and min(phase) over same_label < max(phase) over same_label
                )
                then 'phase'
        end as doubt
    from capture
    window same_label as (partition by site, year, species, study, sample_label)
)

select
    *,
    sum(n_fish) filter (doubt = 'phase') over same_study as fish_guessed
from doubted
where doubt is not null
window same_study as (partition by site, year, species, study)
qualify
    row_number() over (
        same_study
        order by
            list_position(['order', 'label', 'design', 'status', 'phase'], doubt),
            source_file, source_sheet, source_line
    ) = 1
