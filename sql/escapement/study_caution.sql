-- A study's notes joined into one, the cautions first, as its estimates carry them.
-- Grain: site, year, species, study.
select
    site,
    year,
    species,
    study,
    bool_or(status = 'caution') as caution,
    string_agg(note, ' ' order by status, problem) as note
from study_note
group by all
