-- The pooled Petersen estimate in Chapman's form, its other forms and intervals, and the
-- consistency tests that say whether the strata may be pooled. Where fish were counted at every
-- sighting, the estimate and its interval are Bailey's.
-- Grain: site, year, species, study.
-- Column marked: Marks at large: those released less tag loss.
with judged as (
    select
        study_result.* exclude (caveats),
        status_of(caveat) as status,
        note_of(caveat) as note
    from study_result
    left join method_caveat as caveat using (site, year, species, study, method)
    where method = 'petersen'
    group by all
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
    judged.estimate,
    judged.se,
    judged.ci_low,
    judged.ci_high,
    judged.se / judged.estimate as cv,
    petersen_fit.* exclude (estimate, se, ci_low, ci_high, cv, status, note, caveats),
    tests.* exclude (decision, status, note, caveats),
    tests.decision || case
        when tests.pooling_ok then ''
        when darroch_fit.status = 'ok' then ' The Darroch estimate is sound.'
        when poolings[1] is null
            then ' No pooling of neighboring strata gives a valid Darroch estimate.'
        else format(
            ' The Darroch estimate is not sound as the strata stand; the best pooling is marking '
            || 'strata {} with recovery events {}.',
            poolings[1]['marking_strata'], poolings[1]['recovery_strata']
        )
    end as decision,
    tests.note as tests_note,
    judged.status,
    judged.note
from two_sample_fit
inner join judged using (site, year, species, study)
