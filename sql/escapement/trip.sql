-- The counts and estimates of each two-day trip, once pooled.
-- Grain: site, year, species, study, trip.
-- Column date: First day of the trip; of pooled trips, that of the one that gives the abundance.
-- Column marked: Fish released with a mark on the first day.
-- Column examined: Fish examined on the second day.
-- Column recaptured: Those of them that had been caught on the first day.
select
    site,
    year,
    species,
    study,
    unnest(fit.trips, max_depth := 2),
    unnest(list_resize(calendar, len(fit.trips)), max_depth := 2)
from trip_fit
