-- The pooled Petersen estimate in Chapman's form, its other forms and intervals, and the
-- consistency tests that say whether the strata may be pooled.
-- Grain: site, year, species, study.
-- Column marked: Marks at large: those released less tag loss.
with selective as (
    select
        site,
        year,
        species,
        study,
        format(
            'Both samples were size-selective, so the pooled estimate may be biased; '
            || 'length_strata = [{:g}] in season.toml estimates the sizes apart.',
            max(split_length) filter (phase_tested = 'recovery')
        ) as note
    from size_selectivity
    group by all
    having count(phase_tested) filter (differ) = 2
),

judged as (
    select
        two_sample_fit.*,
        study_caution.caution or selective.note is not null
        or not two_sample_fit.tests.pooling_ok as caution,
        selective.note as size_note,
        study_caution.note as study_note,
        two_sample_fit.poolings[1] as best_pooling
    from two_sample_fit
    left join selective using (site, year, species, study)
    left join study_caution using (site, year, species, study)
)

select
    site,
    year,
    species,
    study,
    tagged,
    marked,
    examined,
    recaptured,
    tags_lost,
    tag_loss_rate,
    unreadable,
    petersen_fit.* exclude (status, note),
    tests.* exclude (decision, status, note),
    tests.decision || case
        when tests.pooling_ok then ''
        when darroch_fit.status = 'ok' then ' The Darroch estimate is sound.'
        when best_pooling is null
            then ' No pooling of neighboring strata gives a valid Darroch estimate.'
        else format(
            ' The Darroch estimate is not sound as the strata stand; the best pooling is marking '
            || 'strata {} with recovery events {}.',
            best_pooling.marking_strata, best_pooling.recovery_strata
        )
    end as decision,
    tests.note as tests_note,
    if(petersen_fit.status = 'ok' and caution, 'caution', petersen_fit.status) as status,
    nullif(concat_ws(
        ' ',
        petersen_fit.note,
        case
            when not tests.pooling_ok
                then 'Both consistency tests fail, so the pooled estimate may be badly biased.'
        end,
        size_note,
        study_note
    ), '') as note
from judged
