-- Separate streams added up, with their variances. Each side of the interval adds the streams' own
-- distances to their limits in quadrature.
-- Grain: site, year, species, study.
-- Stored: season
-- Column study: Name of the sum.
with total as (
    select
        site,
        year,
        species,
        name,
        list(study order by study) as studies,
        sum(estimate order by study) as total,
        count(se) = count(estimate) as has_se,
        -- Curves share their stream life and observers, so their errors add in full.
        sqrt(
            coalesce(sum(se * se order by study) filter (method <> 'auc'), 0)
            + pow(coalesce(sum(se order by study) filter (method = 'auc'), 0), 2)
        ) as total_se,
        sqrt(
            coalesce(sum(pow(estimate - ci_low, 2) order by study) filter (method <> 'auc'), 0)
            + pow(coalesce(sum(estimate - ci_low order by study) filter (method = 'auc'), 0), 2)
        ) as below,
        sqrt(
            coalesce(sum(pow(ci_high - estimate, 2) order by study) filter (method <> 'auc'), 0)
            + pow(coalesce(sum(ci_high - estimate order by study) filter (method = 'auc'), 0), 2)
        ) as above,
        count(estimate) = count(*) and count(*) >= coalesce(max(listed), 0)
        and not bool_or(covers = 'study_area')
        and count(*) filter (covers = 'stream' and method <> 'auc') >= max(studied_streams)
            as is_whole,
        bool_or(method = 'auc') as has_curve,
        bool_and(method in ('jolly_seber', 'stream_life') and popan_fit.gross_se is not null)
            as has_popan,
        if(has_popan, sum(popan_fit.gross_estimate order by study), null) as popan_estimate,
        if(has_popan, sqrt(sum(pow(popan_fit.gross_se, 2) order by study)), null) as popan_se,
        count(stream_life_fit.fit.estimate) = count(*) as has_life,
        if(has_life, sum(stream_life_fit.fit.estimate order by study), null) as life_estimate,
        if(has_life, sqrt(sum(pow(stream_life_fit.fit.se, 2) order by study)), null) as life_se
    from stream_member
    left join open_population_fit using (site, year, species, study)
    left join stream_life_fit using (site, year, species, study)
    group by site, year, species, name
)

select
    site,
    year,
    species,
    name as study,
    studies,
    total as estimate,
    if(has_se and total is not null, total_se, null) as se,
    se / nullif(total, 0) as cv,
    if(has_se, total - below, null) as ci_low,
    if(has_se, total + above, null) as ci_high,
    if(is_whole, 'run', 'part') as covers,
    has_curve,
    popan_estimate,
    popan_se,
    life_estimate as stream_life_estimate,
    life_se as stream_life_estimate_se
from total
