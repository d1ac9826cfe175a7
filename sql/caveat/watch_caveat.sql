-- Rules for watches that may not be what they seem: two banks with no names, zeros for which nobody
-- watched, and a file that has no zeros at all. sampling_caveat weighs them.
-- Grain: site, year, code.
with watches as (
    select
        site,
        year,
        station,
        date,
        start_time,
        min(concat_ws(', sheet ', source_file, source_sheet)) as source,
        max(minutes) as minutes,
        sum(abs(count)) filter (void is not true) as fish,
        fish = 0 and coalesce(bool_or(says_not_counted(comment)), false) and not coalesce(
            bool_or(list_contains(void_clarity, clarity)), false
        ) as is_doubted
    from passage_count
    inner join passage_setting using (site, year)
    where conditions_only is not true and stage in ('adult', 'jack')
    group by site, year, station, date, start_time, if(start_time is null, (shift, period), null)
),

in_turn as (
    select
        *,
        source <> lag(source) over in_order as from_another,
        date_diff('minute', lag(start_time) over in_order, start_time) as before,
        date_diff('minute', start_time, lead(start_time) over in_order) as after,
        -- The second of two in an hour that are not spread evenly over it.
        station is null and before <= 25 and after >= 35 and before + after <= 125 as is_second
    from watches
    window in_order as (partition by site, year, station, date order by start_time)
),

days as (
    select
        site,
        year,
        station,
        date,
        count(*) as watches,
        count(*) filter (from_another and start_time is not null) as changes,
        count(*) filter (is_second) as seconds,
        count(*) filter (fish = 0) as zeros,
        count(*) filter (fish = 1) as ones,
        count(*) filter (is_doubted) as doubted,
        count(fish) - doubted as trusted,
        sum(fish order by fish) as seen,
        min(source) as one_source,
        max(source) as other_source
    from in_turn
    group by all
),

rated as (
    select
        *,
        coalesce(
            sum(seen) over nearby / nullif(sum(trusted) over nearby, 0),
            sum(seen) over same / nullif(sum(trusted) over same, 0)
        ) as rate
    from days
    window
        same as (partition by site, year, station),
        nearby as (same order by date rows between 2 preceding and 2 following)
),

stations as (
    select
        site,
        year,
        sum(changes) > greatest(sum(watches) * 0.4, 5) as alternates,
        sum(seconds) > greatest(sum(watches) * 0.3, 5) as is_paired,
        arg_max([one_source, other_source], (changes, date)) as sources,
        sum(doubted) as zeros_doubted,
        sum(doubted * rate order by date) > sum(seen order by date) / 100 as zeros_matter,
        1 - avg(watches) / max(watches) as share_absent,
        -- Where many watches saw one fish, some saw none.
        count(*) >= 7 and sum(zeros) = 0 and share_absent > 0.05 and (
            sum(ones) >= 10
            or regr_slope(watches, ln(1 + seen / watches)) * stddev_pop(ln(1 + seen / watches))
            > stddev_pop(watches) * 0.4
        ) as lacks_zeros
    from rated
    group by site, year, station
),

rules as (
    select
        site,
        year,
        unnest([
            caveat_if(
                alternates or is_paired, 'banks_in_turn',
                if(
                    alternates,
                    format('The watches come by turns from {} and {}', sources[1], sources[2]),
                    'The watches come in pairs, one just after the other'
                ) || ', and are averaged. If they are of two banks, this is half of the run.'
            ),
            caveat_if(
                zeros_matter, 'zeros_not_watched',
                format(
                    'In {} with a count of zero, the comment says that nobody counted or that fish '
                    || 'could not be seen.', number_of(zeros_doubted, 'watch', 'watches')
                )
            ),
            caveat_if(
                lacks_zeros and not absent_is_zero, 'zeros_left_out',
                format(
                    'No watch has a count of zero, and {} of the watches have no row. If those saw '
                    || 'no fish, the estimate is too high.', percent_of(share_absent)
                )
            )
        ], max_depth := 2)
    from stations
    inner join passage_setting using (site, year)
)

select
    site,
    year,
    code,
    min(detail) as detail
from rules
where code is not null
group by all
