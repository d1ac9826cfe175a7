-- Fish caught on each trip that bore an earlier trip's mark, by the trip of their latest mark.
-- Marks that pass between pooled trips are not among them.
-- Grain: site, year, species, study, trip, marked_on_trip.
select
    site,
    year,
    species,
    study,
    trip,
    marked_on_trip,
    sum(earlier_marks)::bigint as earlier_marks
from trip_tally
where
    marked_on_trip is distinct from trip
    and (earlier_marks > 0 or (earlier_marks = 0 and marked_on_trip is not null))
group by all
