-- Each run of missed days between two counts and, where fill_outages asks, the fish interpolated
-- for it on a line from the mean of the two days before to the mean of the two days after.
-- The standard error comes from trying the same rule on every stretch of that length that the
-- season did count.
-- Grain: site, year, species, start_date.
-- Column start_date: First missed day.
-- Column end_date: Last missed day.
-- Column share_before: Share of the counted fish that had passed before the outage.
-- Column se: Standard error of the filled fish.
with days as (
    select
        site,
        year,
        species,
        date,
        coverage,
        cumulative_share,
        -- Constant through an outage, so it tells one from the next.
        count(*) filter (where coverage != 'missed') over in_order as days_counted,
        [lag(total, 2) over in_order, lag(total) over in_order] as two_before,
        [lead(total) over in_order, lead(total, 2) over in_order] as two_after
    from weir_day
    window in_order as (partition by site, year, species order by date)
),

outages as (
    select
        site,
        year,
        species,
        min(date) as start_date,
        max(date) as end_date,
        count(*) as days,
        min(cumulative_share) as share_before,
        arg_min(two_before, date) as days_before,
        arg_max(two_after, date) as days_after
    from days
    where coverage = 'missed'
    group by site, year, species, days_counted
),

series as (
    select
        site,
        year,
        species,
        -- A net count below zero has no logarithm.
        list(if(total < 0, 0, total) order by date) as daily
    from weir_day
    group by site, year, species
),

judged as (
    select
        outages.*,
        series.daily,
        list_avg(outages.days_before) as mean_before,
        list_avg(outages.days_after) as mean_after,
        case
            when not setting.fill_outages then 'Not filled: fill_outages is off.'
            when outages.days > setting.longest_outage_days
                then 'Not filled: it is longer than longest_outage_days.'
            when mean_before is null or mean_after is null
                then 'Not filled: it needs a daily count on each side.'
        end as refusal,
        if(refusal is null, greatest(outages.days * (mean_before + mean_after) / 2, 0), null)
            as filled
    from outages
    inner join series
        on
            outages.site = series.site and outages.year = series.year
            and outages.species = series.species
    inner join weir_setting as setting
        on outages.site = setting.site and outages.year = setting.year
),

-- A stretch is a pretended outage with its two days on either side. The errors are taken as
-- log-normal, and the added fish keeps an outage between days of zero from looking certain.
tried as (
    select
        *,
        list_filter(
            list_transform(
                range(1, if(filled is null, 0, len(daily) - days - 2)),
                lambda i: daily[i:i + days + 3]
            ),
            lambda stretch: list_count(stretch) = days + 4 and list_sum(stretch) > 0
        ) as stretches,
        list_avg(list_transform(
            stretches,
            lambda s: pow(
                ln((list_sum(s[3:-3]) + 1) / (days * (s[1] + s[2] + s[-2] + s[-1]) / 4 + 1)), 2
            )
        )) as log_variance
    from judged
)

select
    site,
    year,
    species,
    start_date,
    end_date,
    days,
    mean_before,
    mean_after,
    filled,
    case
        when filled is null then null
        when len(stretches) >= 10 then (filled + 1) * sqrt(exp(log_variance) - 1)
        else sqrt(
            list_var_samp(days_before || days_after)
            * (days + days * days / list_count(days_before || days_after))
        )
    end as se,
    len(stretches) as trials,
    case
        when filled is null then refusal
        when trials < 10
            then
                'The season has too few counted days to try the rule on, so the standard error '
                || 'rests on the spread of the neighboring days alone.'
    end as note,
    share_before
from tried
