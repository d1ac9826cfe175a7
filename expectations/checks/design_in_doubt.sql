-- A study whose rows could be of more than one design.
-- Severity: warning
-- Table: capture_event
-- When: layout != 'history'
-- Message: Study {study} is taken as {taken_as}, although {reason}.
-- Mend: {first_step} `design` under [[study]] in season.toml: "two_sample", "schnabel" for several
--   samples of a closed population, "jolly_seber" for an open one, or "two_day_trips".
select
    *,
    if(design = 'two_sample', 'two samples', 'two-day trips') as taken_as,
    if(
        doubt = 'design',
        'several of its events both marked fish and recaptured them',
        'its recovery phase holds no unmarked fish'
    ) as reason,
    if(
        doubt = 'design',
        'Set',
        'If mark and recap only say whether a fish had a tag, leave that column out. Otherwise set'
    ) as first_step
from study_doubt
where doubt in ('design', 'status')
