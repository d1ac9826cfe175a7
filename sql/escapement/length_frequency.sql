-- Fish of each length that a two-sample study marked, examined and recaptured.
-- Grain: site, year, species, study, length_mm.
-- Column length_mm: Length in millimetres; NULL for the fish not measured.
-- Column marked: Fish marked, before any allowance for tag loss.
select
    site,
    year,
    species,
    study,
    length_mm,
    coalesce(sum(marked), 0)::bigint as marked,
    coalesce(sum(examined), 0)::bigint as examined,
    coalesce(sum(recaptured), 0)::bigint as recaptured
from (
    select
        site,
        year,
        species,
        study,
        length_mm,
        marked
    from marked_release
    union all by name
    select
        site,
        year,
        species,
        study,
        length_mm,
        examined,
        recaptured
    from recovered_fish
) as phase
group by all
