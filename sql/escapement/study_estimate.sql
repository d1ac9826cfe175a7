-- Every mark-recapture estimate of each study, and which of them stands for it.
-- Grain: site, year, species, study, method.
-- Column preferred: True for the estimate that stands for the study, before any expansion.
select
    study_choice.* exclude (covers, preferred, wanted),
    status_of(caveat) as status,
    note_of(caveat) as note,
    covers,
    preferred
from study_choice
left join spawner_caveat as caveat using (site, year, species, study, method)
group by all
