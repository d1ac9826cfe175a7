-- The season's weir count projected from each day with a count: the count to date over the mean
-- share that earlier runs had passed by that date. The 80% interval is a prediction interval for
-- this year's share. From 9 earlier years it is read from their ranks, at (years + 1) / 10 from
-- each end, which assumes no distribution; with fewer it is Student's t on the logit of the share.
-- Grain: site, year, species, date.
-- Column days_missed: Days without a count between the first count and this one.
with days as (
    select
        site,
        year,
        species,
        date,
        coverage,
        cumulative,
        count(*) filter (where coverage = 'missed')
            over (partition by site, year, species order by date) as days_missed
    from weir_day
),

pairs as (
    select
        days.*,
        earlier.total,
        share_passed(
            earlier.shares, earlier.first_date, days.date, days.year - earlier.earlier_year
        ) as share,
        -- Half a fish on each side keeps a share of 0 or 1 finite.
        ln((share * earlier.total + 0.5) / ((1 - share) * earlier.total + 0.5)) as logit
    from days
    left join earlier_run as earlier
        on
            days.site = earlier.site and days.year = earlier.year
            and days.species = earlier.species and days.date > earlier.last_date
    where days.coverage in ('counted', 'tally') and days.cumulative is not null
),

timing as (
    select
        site,
        year,
        species,
        date,
        days_missed,
        cumulative as count_to_date,
        count(share) as earlier_years,
        list_sort(list(share) filter (where share is not null)) as ranked,
        list_avg(ranked) as mean_share,
        -- Sorted, so that not even the last digit depends on the order of the rows.
        list_avg(list_sort(list(share * total))) as earlier_mean_count,
        list_sort(list(logit)) as logits,
        list_avg(logits) as mean_logit,
        list_stddev_samp(logits) * sqrt(1 + 1 / nullif(earlier_years, 0)) as logit_error
    from pairs
    group by site, year, species, date, days_missed, cumulative
),

limits as (
    select
        timing.*,
        setting.min_earlier_years,
        setting.absent_days,
        (timing.earlier_years + 1) // 10 as place,
        (timing.earlier_years + 1) % 10 / 10 as inward,
        timing.logit_error * t_multiplier(0.8, timing.earlier_years - 1) as margin,
        case
            when timing.earlier_years < setting.min_earlier_years then null
            when place = 0 then least(1 / (1 + exp(margin - timing.mean_logit)), timing.mean_share)
            else least(
                timing.ranked[place] * (1 - inward) + timing.ranked[place + 1] * inward,
                timing.mean_share
            )
        end as low_share,
        case
            when low_share is null then null
            when place = 0
                then greatest(1 / (1 + exp(-margin - timing.mean_logit)), timing.mean_share)
            else greatest(
                timing.ranked[-place] * (1 - inward) + timing.ranked[-place - 1] * inward,
                timing.mean_share
            )
        end as high_share
    from timing
    inner join weir_setting as setting on timing.site = setting.site and timing.year = setting.year
),

judged as (
    select
        *,
        case
            when earlier_years < min_earlier_years
                then format(
                    'Too few earlier years to project the run: it takes {} with daily counts, and '
                    || 'the site has {}.', min_earlier_years, earlier_years
                )
            when mean_share < 0.05
                then 'Too early to project the run: under 5% of it has usually passed by this date.'
            when count_to_date = 0 then 'No fish have passed, so there is nothing to project from.'
        end as refusal,
        nullif(concat_ws(
            ' ',
            if(place = 0, format('The interval rests on only {} years.', earlier_years), null),
            if(
                low_share = 0,
                'There is no upper limit: in some earlier years no fish had passed by this date.',
                null
            ),
            'Days without a count so far: ' || nullif(days_missed, 0)
            || '. Any fish that passed on them are left out.'
            || if(
                absent_days = 'zero',
                '',
                ' If the file leaves out zero days, set absent_days = "zero" under [weir].'
            )
        ), '') as cautions
    from limits
)

select
    site,
    year,
    species,
    date,
    lead(date) over (partition by site, year, species order by date) as next_date,
    count_to_date,
    days_missed,
    earlier_years,
    mean_share,
    low_share,
    high_share,
    earlier_mean_count,
    if(refusal is null, count_to_date / mean_share, null) as projected,
    if(refusal is null, count_to_date / least(high_share, 1), null) as projected_low,
    if(refusal is null, count_to_date / nullif(low_share, 0), null) as projected_high,
    case
        when refusal is not null then 'not_estimable'
        when cautions is not null then 'caution'
        else 'ok'
    end as status,
    coalesce(refusal, cautions) as note
from judged
