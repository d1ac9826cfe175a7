-- The maximum-likelihood Darroch estimate, with the strata pooled as season.toml says.
-- Grain: site, year, species, study; only a study with two or more marking strata has one.
with caveat as (
    select * from method_caveat
    where method = 'darroch'
)

select
    site,
    year,
    species,
    study,
    darroch_fit.* exclude (strata, status, note, caveats),
    status_of(caveat) as status,
    note_of(caveat) as note
from two_sample_fit
left join caveat using (site, year, species, study)
where darroch_fit is not null
group by all
