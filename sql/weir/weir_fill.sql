-- The weir count with its missed days filled, for seasons that ask. Outages are interpolated; the
-- result is then divided by the mean share of earlier runs that passed on the days the weir was in.
-- The filled fish are never below zero, and their upper limit is log-normal. A sampled count's own
-- error is added to theirs.
-- Grain: site, year, species.
-- Stored: site
-- Column estimate: Recorded and filled fish together.
-- Column earlier_years: Earlier years that the tails were expanded by.
-- Column years_known: Earlier years whose timing could be used.
with outages as (
    select
        site,
        year,
        species,
        sum(filled) as filled,
        sum(se * se) as variance
    from weir_outage
    group by site, year, species
),

earlier_shares as (
    select
        weir.site,
        weir.year,
        weir.species,
        weir.year - earlier.earlier_year as years_back,
        share_passed(earlier.shares, earlier.first_date, weir.first_date - 1, years_back) as early,
        1 - share_passed(earlier.shares, earlier.first_date, weir.last_date, years_back) as late
    from weir_season as weir
    inner join earlier_run as earlier
        on weir.site = earlier.site and weir.year = earlier.year and weir.species = earlier.species
),

tails as (
    select
        site,
        year,
        species,
        count(*) as earlier_years,
        avg(early) as early,
        avg(late) as late,
        -- The error of one more year, not of the mean.
        var_samp(early + late) * (1 + 1 / count(*)) as variance
    from earlier_shares
    where early is not null and late is not null
    group by site, year, species
),

parts as (
    select
        weir.site,
        weir.year,
        weir.species,
        weir.total,
        coalesce(tails.earlier_years, 0) as years_known,
        setting.fill_tails and years_known >= setting.min_earlier_years
        and tails.early + tails.late < 0.9 as expands,
        if(expands, 1 - tails.early - tails.late, 1) as share_covered,
        coalesce(outages.filled, 0) as outage_fill,
        (weir.total + outage_fill) / share_covered as estimate,
        if(expands, estimate * tails.early, 0) as early_fill,
        if(expands, estimate * tails.late, 0) as late_fill,
        sqrt(
            coalesce(outages.variance, 0) + if(expands, estimate * estimate * tails.variance, 0)
        ) / share_covered as fill_se,
        coalesce(weir.se, 0) / share_covered as count_se
    from weir_season as weir
    inner join weir_setting as setting on weir.site = setting.site and weir.year = setting.year
    left join outages
        on weir.site = outages.site and weir.year = outages.year and weir.species = outages.species
    left join tails
        on weir.site = tails.site and weir.year = tails.year and weir.species = tails.species
    where (setting.fill_outages or setting.fill_tails) and weir.total is not null
),

limits as (
    select
        *,
        outage_fill + early_fill + late_fill as filled,
        if(expands, t_multiplier(0.95, years_known - 1), 1.959964) as multiplier,
        -- The added fish lets a fill of zero have an interval too.
        exp(multiplier * sqrt(ln(1 + pow(fill_se / (greatest(filled, 0) + 1), 2)))) as spread
    from parts
)

select
    site,
    year,
    species,
    total,
    outage_fill,
    early_fill,
    late_fill,
    filled,
    estimate,
    sqrt(fill_se * fill_se + count_se * count_se) as se,
    se / nullif(estimate, 0) as cv,
    estimate - sqrt(pow(least(multiplier * fill_se, filled), 2) + pow(1.959964 * count_se, 2))
        as ci_low,
    estimate + sqrt(pow((filled + 1) * (spread - 1), 2) + pow(1.959964 * count_se, 2)) as ci_high,
    if(expands, years_known, null) as earlier_years,
    years_known
from limits
