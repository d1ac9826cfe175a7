-- The Jolly-Seber statistics and estimates at each event: n, m, R, r, z, M, N, phi, B and B*.
-- Grain: site, year, species, study, event.
-- Column event: Number of the event once pooled.
-- Column recaptured: Fish caught that bore a mark from an earlier event (m).
select
    site,
    year,
    species,
    study,
    unnest(jolly_seber_fit.events, max_depth := 2),
    unnest(list_resize(dates, len(jolly_seber_fit.events))) as date
from open_population_fit
