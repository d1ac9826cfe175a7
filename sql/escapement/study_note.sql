-- What a study's estimates leave out or assume, with the number of fish concerned. A caution here
-- is a caution on every estimate of the study.
-- Grain: site, year, species, study, problem.
-- Column problem: Short name of the matter.
-- Column fish: Fish concerned; NULL for a matter of settings.
select
    site,
    year,
    species,
    study,
    study_problem.problem,
    study_problem.fish,
    status_of(caveat) as status,
    note_of(caveat) as note
from study_problem
left join method_caveat as caveat using (site, year, species, study, code, detail)
group by all
