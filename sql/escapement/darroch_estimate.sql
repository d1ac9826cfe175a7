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
    nullif(concat_ws(' ', darroch_fit.note, study_caution.note), '') as note
from two_sample_fit
left join study_caution using (site, year, species, study)
where two_sample_fit.darroch_fit is not null
