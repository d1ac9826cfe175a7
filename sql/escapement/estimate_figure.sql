-- Every estimate of escapement, before it is judged: the weir's, each study's, each surveyed
-- stream's and their sums.
-- Grain: site, year, species, study, method.
-- Column study: Name of the study, sum or surveyed stream; weir for the weir's figures.
select * exclude (covers_declared) from spawner_figure

union all by name

select
    * exclude (
        studies, has_curve, popan_estimate, popan_se, stream_life_estimate, stream_life_estimate_se
    ),
    'sum' as method,
    study as title,
    true as preferred
from stream_total

union all by name

select
    site,
    year,
    species,
    'weir' as study,
    weir_season.count_method as method,
    weir_season.total as estimate,
    weir_season.se,
    weir_season.se / nullif(weir_season.total, 0) as cv,
    weir_season.total - 1.959964 * weir_season.se as ci_low,
    weir_season.total + 1.959964 * weir_season.se as ci_high,
    'weir' as title,
    if(weir_season.whole_run, 'run', 'part') as covers,
    not coalesce(weir_fill.estimate > weir_season.total, false) as preferred
from weir_season
left join weir_fill using (site, year, species)

union all by name

select
    site,
    year,
    species,
    'weir' as study,
    'expanded' as method,
    weir_fill.estimate,
    weir_fill.se,
    weir_fill.cv,
    weir_fill.ci_low,
    weir_fill.ci_high,
    'weir' as title,
    if(weir_setting.whole_run, 'run', 'part') as covers,
    coalesce(weir_fill.estimate > weir_fill.total, false) as preferred
from weir_fill
inner join weir_setting using (site, year)
