-- The foot of a two-sample study's printed table of marks and recoveries.
-- Grain: site, year, species, study.
-- Column counted: Fish counted at the weir in the marking strata; NULL unless known for all.
-- Column tagged: Fish given a mark, before any allowance for tag loss.
-- Column marked: Marked fish at large.
-- Column recaptured: Marked fish recovered.
-- Column marking_rate: Share of the fish counted that were given a mark.
-- Column recovery_rate: Share of the marked fish that were recovered.
-- Column marked_share: Share of the fish examined that had a mark.
with weir as (
    select
        site,
        year,
        species,
        study,
        if(count(counted) = count(*), sum(counted), null) as counted
    from marking_stratum
    group by all
)

select
    fit.site,
    fit.year,
    fit.species,
    fit.study,
    weir.counted,
    fit.tagged,
    fit.marked,
    fit.examined,
    fit.recaptured,
    fit.tagged / nullif(weir.counted, 0) as marking_rate,
    fit.recaptured / nullif(fit.marked, 0) as recovery_rate,
    fit.recaptured / nullif(fit.examined, 0) as marked_share
from petersen_estimate as fit
inner join weir
    on
        fit.site = weir.site and fit.year = weir.year and fit.species = weir.species
        and fit.study = weir.study
