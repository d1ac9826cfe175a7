-- The estimates from mark-recapture and visual surveys, before streams are summed.
-- Grain: site, year, species, study, method.
select
    spawner_figure.* exclude (title, covers, preferred, covers_declared),
    status_of(caveat) as status,
    note_of(caveat) as note,
    title,
    covers,
    preferred,
    covers_declared
from spawner_figure
left join spawner_caveat as caveat using (site, year, species, study, method)
group by all
