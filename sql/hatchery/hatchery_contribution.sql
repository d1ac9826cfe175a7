-- The share and number of hatchery fish, by source and for the whole run, with their status. The
-- method is in hatchery_estimate. Unread otoliths are left out.
-- Grain: site, year, species, source.
with tallies as (
    select
        site,
        year,
        species,
        coalesce(source, 'all') as source,
        sum(n_fish)::bigint as sampled,
        sum(if(marked is null, 0, n_fish))::bigint as analyzed,
        sum(if(marked, n_fish, 0))::bigint as marks,
        min(date) as first_date,
        max(date) as last_date
    from otolith
    group by grouping sets ((site, year, species, source), (site, year, species))
),

estimates as (
    select
        *,
        wilson_limit(proportion, se, analyzed, -1) as ci_low,
        wilson_limit(proportion, se, analyzed, 1) as ci_high,
        max(proportion) filter (method = 'pooled') over same_source as pooled_proportion,
        max(se) filter (method = 'pooled') over same_source as pooled_se
    from hatchery_estimate
    where all_broods
    window same_source as (partition by site, year, species, source)
    qualify chosen
),

doubts as (
    select
        *,
        subject as source
    from hatchery_share_caveat
)

select
    site,
    year,
    species,
    source,
    tallies.sampled,
    tallies.analyzed,
    tallies.marks as marked,
    estimates.proportion,
    estimates.se,
    estimates.se / nullif(estimates.proportion, 0) as cv,
    tallies.first_date,
    tallies.last_date,
    estimates.method,
    estimates.ci_low,
    estimates.ci_high,
    estimates.fish,
    estimates.fish_se,
    estimates.pooled_proportion,
    estimates.pooled_se,
    if(min(estimates.proportion) is null, 'not_estimable', status_of(caveat)) as status,
    if(min(estimates.proportion) is null, 'No otolith was read.', note_of(caveat)) as note,
    coalesce(estimates.confidential, false) as confidential
from tallies
left join estimates using (site, year, species, source)
left join doubts as caveat using (site, year, species, source)
group by all
