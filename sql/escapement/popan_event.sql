-- POPAN's fitted abundance and entries at each event.
-- Grain: site, year, species, study, event.
-- Column event: Number of the event once pooled.
-- Column entries: Fish first present at the event.
-- Column gross_entries: Those, with the fish that came and died since the event before.
select
    site,
    year,
    species,
    study,
    unnest(popan_fit.events, max_depth := 2),
    unnest(list_resize(dates, len(popan_fit.events))) as date
from open_population_fit
