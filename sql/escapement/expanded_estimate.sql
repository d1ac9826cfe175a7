-- A study area's estimate expanded to the whole lake or stream: the estimate over the share of
-- spawners in the study area, each trip's share weighted by its abundance (Conitz and Burril 2008).
-- The SE and interval add the share's variation among trips to the estimate's own error.
-- Grain: site, year, species, study.
-- Stored: season
-- Column share: Weighted mean share of the spawners inside the study area.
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

-- Two-day trips carry forward the interval of their full estimate: the published one is too narrow.
area as (
    select
        site,
        year,
        species,
        study,
        share.* exclude (site, year, species, study),
        study_estimate.estimate as study_area_estimate,
        study_estimate.status as area_status,
        coalesce(trip_fit.fit.full_estimate, study_area_estimate) as centre,
        coalesce(trip_fit.fit.full_se, study_estimate.se) as area_se,
        coalesce(trip_fit.fit.full_ci_low, study_estimate.ci_low) as area_low,
        coalesce(trip_fit.fit.full_ci_high, study_estimate.ci_high) as area_high,
        len(list_filter(study.shares, lambda given: given.date is not null))
        > share.dates_supplied as share_unused,
        study_area_estimate / nullif(share.share, 0) as estimate,
        trip_fit.fit.full_estimate / nullif(share.share, 0) as full_estimate,
        coalesce(share.share_se / nullif(share.share, 0), 0) as share_cv,
        sqrt(pow(area_se / centre, 2) + share_cv * share_cv) as cv,
        pow(1.959964 * share_cv, 2) as share_reach,
        centre / nullif(share.share, 0)
        / exp(sqrt(pow(ln(centre / greatest(area_low, 1)), 2) + share_reach)) as low,
        centre / nullif(share.share, 0)
        * exp(sqrt(pow(ln(area_high / centre), 2) + share_reach)) as high,
        nullif(concat_ws(
            ' ',
            if(area_status = 'caution', 'See the cautions on the study area''s estimate.', null),
            if(share.events = 1, 'The share rests on one survey, whose error is left out.', null),
            case
                when share.weight_dropped > 1 / 3
                    then 'Over a third of the fish were present on dates with no share.'
            end,
            if(share_unused, 'A share in season.toml matches no trip and was not used.', null)
        ), '') as cautions
    from study_estimate
    inner join study using (site, year, species, study)
    left join share using (site, year, species, study)
    left join trip_fit using (site, year, species, study)
    where study_estimate.preferred and study_estimate.covers = 'study_area'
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
    estimate * cv as se,
    if(estimate is null, null, cv) as cv,
    if(estimate is null, null, least(greatest(low, area_low), estimate)) as ci_low,
    if(estimate is null, null, greatest(high, estimate)) as ci_high,
    full_estimate,
    case
        when estimate is null then 'not_estimable'
        when cautions is not null then 'caution'
        else 'ok'
    end as status,
    case
        when study_area_estimate is null then 'The study area has no estimate to expand.'
        when estimate is null
            then
                'No visual survey near a sampling date counted fish both in the study area and '
                || 'in the whole water. Supply a share in season.toml, or say covers = "run".'
        else concat_ws(
            ' ',
            format('The study area held {:.1f}% of the spawners.', 100 * share),
            cautions,
            'The share was supplied for ' || supplied || '.',
            'There was no share for ' || dropped || '.',
            format(
                'With the first trip''s fish in full it is {:,}, which the interval allows for.',
                round(full_estimate)::bigint
            )
        )
    end as note
from area
