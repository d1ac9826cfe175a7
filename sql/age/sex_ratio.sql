-- The shares of males and females among all the fish that were sexed, aged or not.
-- Grain: site, year, species, source, method, sex.
-- Stored: site
-- Column n: Sexed fish of this sex.
-- Column proportion: Share of all sexed fish, from 0 to 1.
with strata as (
    select
        site,
        year,
        species,
        source,
        method,
        sex,
        weight,
        sum(n_fish) as hits,
        share_in(weight, hits) as share
    from weighted_fish
    where sample = 'sex'
    group by site, year, species, source, method, sex, stratum, weight
),

summed as (
    select
        * exclude (weight, hits, share),
        sum(hits)::bigint as n,
        stratified(weight, share) as sums
    from strata
    group by site, year, species, source, method, sex
),

doubts as (
    select * from sample_caveat
    where figure = 'sex_ratio'
)

select
    summed.* exclude (sums),
    share_of(sums) as proportion,
    share_se(sums) as se,
    status_of(caveat) as status,
    note_of(caveat) as note
from summed
left join doubts as caveat using (site, year, species, source, method)
group by all
