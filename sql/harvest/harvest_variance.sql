-- The variance that missed parties bring to each sampled day or one-stage gear, for fish, for hours
-- and between the two. With N parties of which n were interviewed it is N (N - n) s2 / n. Each part
-- takes s2 from the pool that lent the mean: the gear in its period, the whole day, or the gear in
-- the season, which also lends its spread to a period with one interview. In a survey of one gear,
-- a day with only one interview adds nothing, as in Thompson's estimator.
-- Grain: site, year, species, stratum, stratum_week or stratum_gear, sample_day, quantity.
-- Column quantity: fish, hours, or both for their covariance.
-- Column variance: The variance, or covariance, before any expansion for unsampled days.
-- Column by_period: The variance of each period and kind of party.
-- Column one_party: True where one party stands for others and nothing gives its spread.
-- Column tally_expanded: True where a tally, which hides its spread, stands for missed parties.
with pairs as (
    select
        *,
        unnest(['fish', 'hours', 'both']) as quantity,
        unnest([harvest, hours, harvest]) as x,
        unnest([harvest, hours, hours]) as y,
        unnest([leverage, hours_leverage, least(leverage, hours_leverage)]) as lever
    from harvest_party
    where not is_total
),

-- A tally's parties are all taken at its mean, which is the least spread they can have.
cells as (
    select
        site,
        year,
        species,
        quantity,
        stratum,
        stratum_week,
        stratum_gear,
        sample_day,
        period,
        kind,
        sum(parties) as n,
        sum(x order by x) as sx,
        sum(y order by y) as sy,
        sum(x * y / parties order by x, y, parties) as sxy,
        n * min(lever['cell']) as of_cell,
        n * min(lever['day']) as of_day,
        n * min(lever['gear']) as of_gear,
        bool_or(parties > 1 and x > 0) as has_tally
    from pairs
    where x is not null and y is not null
    group by
        site, year, species, quantity, stratum, stratum_week, stratum_gear, sample_day, period, kind
),

pools as (
    select
        *,
        sum(n) over same_day as day_n,
        sum(n) over same_gear as gear_n,
        covariance_of(n, sx, sy, sxy) as cell_spread,
        covariance_of(day_n, sum(sx) over same_day, sum(sy) over same_day, sum(sxy) over same_day)
            as day_spread,
        covariance_of(
            gear_n, sum(sx) over same_gear, sum(sy) over same_gear, sum(sxy) over same_gear
        ) as gear_spread,
        sample_day is not null and day_n = 1
        and gear_n = sum(n) over (partition by site, year, species, quantity) as is_alone,
        coalesce(of_cell * cell_spread, 0) + coalesce(of_day * day_spread, 0) as own,
        coalesce((of_gear + if(n > 1 or is_alone, 0, of_cell)) * gear_spread, 0) as lent
    from cells
    window
        same_day as (partition by site, year, species, quantity, stratum, stratum_week, period),
        same_gear as (partition by site, year, species, quantity, kind)
)

select
    site,
    year,
    species,
    stratum,
    stratum_week,
    stratum_gear,
    sample_day,
    quantity,
    sum(own + lent order by period, kind) as variance,
    sum(own * own / greatest(n - 1, 1) order by period, kind)
    + pow(sum(lent order by period, kind), 2) / greatest(min(gear_n) - 1, 1) as variance_spread,
    bool_or(
        (is_alone and of_cell + of_day > 1e-9) or (gear_n = 1 and of_cell + of_gear > 1e-9)
    ) as one_party,
    bool_or(has_tally and of_cell + of_day + of_gear > 1e-9) as tally_expanded,
    list(struct_pack(period, variance := own + lent) order by period, kind) as by_period
from pools
group by all
