-- The maximum-likelihood Darroch estimate, with the strata pooled as season.toml says.
-- Grain: site, year, species, study; only a study with two or more marking strata has one.
select
    site,
    year,
    species,
    study,
    darroch_fit.* exclude (strata, status, note),
    if(darroch_fit.status = 'ok' and study_caution.caution, 'caution', darroch_fit.status)
        as status,
    nullif(concat_ws(
        ' ',
        -- The function cannot know that every pooling has been tried.
        if(
            len(two_sample_fit.poolings) > 0,
            darroch_fit.note,
            replace(darroch_fit.note, ' Pooling adjacent marking strata may help.', '')
        ),
        study_caution.note
    ), '') as note
from two_sample_fit
left join study_caution using (site, year, species, study)
where two_sample_fit.darroch_fit is not null
