-- The admissible poolings of neighbouring strata, best first, each with its Darroch estimate.
-- Grain: site, year, species, study, rank.
-- Column marking_strata: The marking strata, with those pooled as ranges: 1-2, 3.
select
    site,
    year,
    species,
    study,
    unnest(poolings, max_depth := 2)
from two_sample_fit
