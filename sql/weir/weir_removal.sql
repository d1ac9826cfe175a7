-- Fish that were counted at the weir and did not spawn above it, by day. Fish going down are not
-- taken off a day whose count is already net.
-- Grain: site, year, species, date, stage, kind.
-- Column kind: fallback, broodstock, deaths, or moved for fish put back below or taken elsewhere.
-- Column fish: Fish of that kind.
with records as (
    select
        *,
        bool_or(net and count_type in ('counted', 'estimated'))
            over (partition by site, year, species, date) as is_net
    from weir_daily
    where stage in ('adult', 'jack')
),

sorted as (
    select
        records.*,
        case
            when count_type = 'downstream' then if(is_net, null, 'fallback')
            when count_type = 'mortality' then 'deaths'
            when count_type not in ('counted', 'estimated') then null
            when disposition = 'broodstock' then 'broodstock'
            when disposition = 'killed' then 'deaths'
            when disposition in ('returned', 'moved') then 'moved'
        end as kind
    from records
)

select
    site,
    year,
    species,
    coalesce(end_date, date) as date,
    stage,
    kind,
    sum(count order by count) as fish
from sorted
inner join weir_setting using (site, year)
where kind is not null and count > 0 and not list_contains(not_subtracted, kind)
group by all
