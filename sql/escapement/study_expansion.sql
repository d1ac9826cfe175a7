-- A study area's estimate expanded to the whole lake or stream: the estimate over the share of
-- spawners in the study area, each trip's share weighted by its abundance (Conitz and Burril 2008).
-- The SE and interval add the share's variation among trips to the estimate's own error.
-- Grain: site, year, species, study.
-- Stored: season
-- Column share: Weighted mean share of the spawners inside the study area.
-- Column area_method: The method of the study area's estimate.
-- Column events: Trips or events that have a share.
-- Column weight_dropped: Share of the fish that were present on dates with no share.
-- Column dropped: The dates that have no share.
-- Column supplied: The dates whose share season.toml supplies.
-- Column share_unused: True where a dated share in season.toml matches no trip.
-- Column stream: The surveyed stream that the study area lies in; NULL for all streams together.
with used as (
    select
        *,
        if(share is null, null, weight) as used_weight,
        sum(share * weight) over in_order / nullif(sum(used_weight) over in_order, 0) as mean_share
    from study_area_share
    window in_order as (
        partition by site, year, species, study
        order by event rows between unbounded preceding and unbounded following
    )
),

share as (
    select
        site,
        year,
        species,
        study,
        min(stream) as stream,
        min(mean_share) as share,
        count(used_weight) as events,
        sqrt(
            sum(pow(weight * (used.share - mean_share), 2) order by event)
            * events / nullif(events - 1, 0)
        ) / nullif(sum(used_weight order by event), 0) as share_se,
        sum(weight order by event) filter (used.share is null)
        / nullif(sum(weight order by event), 0) as weight_dropped,
        string_agg(coalesce(strftime(date, '%-d %B'), 'event ' || event), ', ' order by event)
        filter (used.share is null) as dropped,
        string_agg(coalesce(strftime(date, '%-d %B'), 'event ' || event), ', ' order by event)
        filter (source = 'supplied') as supplied,
        count(distinct survey_date) filter (source = 'supplied') as dates_supplied
    from used
    group by site, year, species, study
),

area as (
    select
        site,
        year,
        species,
        study,
        share.* exclude (site, year, species, study),
        chosen.method as area_method,
        chosen.estimate as study_area_estimate,
        chosen.ci_low as area_low,
        len(list_filter(study.shares, lambda given: given.date is not null))
        > share.dates_supplied as share_unused,
        study_area_estimate / nullif(share.share, 0) as estimate,
        if(chosen.method = 'petersen_jolly_seber', trip_fit.fit.full_estimate, null)
        / nullif(share.share, 0) as full_estimate,
        coalesce(share.share_se / nullif(share.share, 0), 0) as share_cv,
        sqrt(pow(chosen.cv, 2) + share_cv * share_cv) as whole_cv,
        pow(1.959964 * share_cv, 2) as share_reach,
        sqrt(pow(ln(chosen.estimate / greatest(chosen.ci_low, 1)), 2) + share_reach) as below,
        sqrt(pow(ln(chosen.ci_high / chosen.estimate), 2) + share_reach) as above
    from study_choice as chosen
    inner join study using (site, year, species, study)
    left join share using (site, year, species, study)
    left join trip_fit using (site, year, species, study)
    where chosen.preferred and chosen.covers = 'study_area'
)

select
    site,
    year,
    species,
    study,
    stream,
    study_area_estimate,
    share,
    share_se,
    estimate,
    estimate * whole_cv as se,
    if(estimate is null, null, whole_cv) as cv,
    if(estimate is null, null, least(greatest(estimate / exp(below), area_low), estimate))
        as ci_low,
    estimate * exp(above) as ci_high,
    full_estimate,
    area_method,
    events,
    weight_dropped,
    dropped,
    supplied,
    share_unused
from area
