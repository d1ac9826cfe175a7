-- Harvest, effort and catch per hour by gear. Gear is no stratum of a two-stage survey, so there
-- it has an estimate but no standard error.
-- Grain: site, year, species, gear.
-- Stored: season
with gears as (
    select
        site,
        year,
        species,
        gear,
        string_agg(distinct fishery, ', ' order by fishery) as fishery,
        sum(parties)::bigint as parties,
        sum(parties_interviewed)::bigint as parties_interviewed,
        sum(harvest)::bigint as reported,
        sum(harvest * weight) as estimate,
        sum(hours * hours_weight) as hours,
        bool_and(stratum_gear is not null) as is_stratum,
        bool_and(hours_weight is not null) as hours_known
    from harvest_party
    where parties > 0
    group by site, year, species, gear
),

strata as (
    select
        site,
        year,
        species,
        stratum_gear,
        bool_or(se_is_lower_bound) as se_is_lower_bound,
        sqrt(nullif(sum(variance), if(bool_or(se_is_lower_bound), 0, null))) as se,
        bool_or(hours_spread_unknown) as hours_spread_unknown,
        sum(hours_variance) as hours_variance,
        sum(covariance) as covariance
    from harvest_stratum
    group by site, year, species, stratum_gear
)

select
    gears.site,
    gears.year,
    gears.species,
    gears.gear,
    gears.fishery,
    gears.parties,
    gears.parties_interviewed,
    gears.parties - gears.parties_interviewed as parties_missed,
    gears.reported,
    gears.estimate,
    strata.se,
    coalesce(strata.se_is_lower_bound, false) as se_is_lower_bound,
    if(gears.hours_known, gears.hours, null) as hours,
    if(strata.hours_spread_unknown, null, sqrt(strata.hours_variance)) as hours_se,
    if(gears.hours_known, gears.estimate / nullif(gears.hours, 0), null) as catch_per_hour,
    ratio_se(
        catch_per_hour, gears.hours, strata.se * strata.se, hours_se * hours_se, strata.covariance
    ) as catch_per_hour_se
from gears
left join strata
    on
        gears.site = strata.site and gears.year = strata.year and gears.species = strata.species
        and gears.gear = strata.stratum_gear and gears.is_stratum
