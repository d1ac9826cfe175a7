-- The marking-by-recovery matrix. Recaptures of unknown stratum are shared among the strata like
-- the marks read at the same event, as in Stahl et al. (2007); where none was read there, like all
-- the marks read; and failing that, like the marks released.
-- Grain: site, year, species, study, stratum, event.
-- Stored: season
-- Column recaptured: Marks recovered, with a share of those of unknown stratum.
with stratum as (
    select
        site,
        year,
        species,
        study,
        stratum,
        sum(marked) as marked
    from marked_release
    where stratum is not null
    group by all
),

cell as (
    select
        site,
        year,
        species,
        study,
        stratum.stratum,
        recovered_fish.event,
        stratum.marked,
        coalesce(
            sum(recovered_fish.recaptured) filter (recovered_fish.stratum = stratum.stratum), 0
        ) as traced,
        coalesce(sum(recovered_fish.recaptured) filter (recovered_fish.stratum is null), 0)
            as untraced
    from stratum
    inner join recovered_fish using (site, year, species, study)
    where recovered_fish.event is not null
    group by all
)

select
    site,
    year,
    species,
    study,
    stratum,
    event,
    traced::bigint as read,
    traced + untraced * coalesce(
        traced / nullif(sum(traced) over same_event, 0),
        sum(traced) over same_stratum / nullif(sum(traced) over same_study, 0),
        marked / sum(marked) over same_event
    ) as recaptured
from cell
window
    same_event as (partition by site, year, species, study, event),
    same_stratum as (partition by site, year, species, study, stratum),
    same_study as (partition by site, year, species, study)
