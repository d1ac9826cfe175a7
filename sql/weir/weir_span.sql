-- How a count begins and ends, and what its gaps may hide. The fish of a tally are spread evenly
-- over its days. An edge is the first or last few days: half the run's spread, and three at least.
-- Its strength is its daily share of the total, times that spread. On a bell-shaped run a strength
-- of 0.2 leaves about 10% of the fish beyond the count, however long the run. Long tallies
-- hide the edges, and leave their strength NULL.
-- Grain: site, year, species.
-- Stored: season
-- Column watched_from: The first count or, where that is of under five fish, the first day on which
--   the weir counted any species, since many files leave out days with none.
-- Column watched_to: The same for the last day.
-- Column days: Days from watched_from to watched_to.
-- Column spread: Standard deviation of the fish's days of passage.
-- Column edge_days: Days in each edge.
-- Column start_strength: Strength of the run in the first edge.
-- Column end_strength: Strength of the run in the last edge.
-- Column first_week_share: Share of the total that passed in the first seven days.
-- Column last_week_share: Share of the total that passed in the last seven days.
-- Column longest_tally: Days of the longest tally that has fish.
with days as (
    select
        *,
        date - min(date) over (partition by site, year, species) as day
    from weir_spread_day
),

runs as (
    select
        site,
        year,
        species,
        min(date) as first_date,
        max(date) as last_date,
        -- Rounded, since a tally's parts do not quite add up to it.
        round(sum(days.fish order by date), 6) as total,
        -- A net count may pass its total and fall back.
        list(
            if(cumulative_share is null, null, least(greatest(cumulative_share, 0), 1))
            order by date
        )
            as shares,
        list(days.fish order by date) as own_days,
        if(own_days[1] < 5, min(min(date)) over same_weir, first_date) as watched_from,
        if(own_days[-1] < 5, max(max(date)) over same_weir, last_date) as watched_to,
        sum(days.fish * day order by date) / nullif(total, 0) as mean_day,
        sqrt(abs(
            sum(days.fish * day * day order by date) / nullif(total, 0) - mean_day * mean_day
        )) as spread,
        greatest(3, round(spread / 2))::integer as edge_days,
        max(tally_days) as longest_tally,
        if(longest_tally > greatest(14, count(*) / 4), null, spread / nullif(total, 0)) as scale
    from days
    group by site, year, species
    window same_weir as (partition by site, year)
),

watched as (
    select
        * exclude (own_days),
        watched_to - watched_from + 1 as days,
        repeat([0.0], first_date - watched_from) || own_days
        || repeat([0.0], watched_to - last_date)
            as daily
    from runs
)

select
    * exclude (daily, mean_day, scale),
    list_avg(daily[:edge_days]) * scale as start_strength,
    list_avg(list_reverse(daily)[:edge_days]) * scale as end_strength,
    list_sum(daily[:7]) / nullif(total, 0) as first_week_share,
    list_sum(list_reverse(daily)[:7]) / nullif(total, 0) as last_week_share
from watched
