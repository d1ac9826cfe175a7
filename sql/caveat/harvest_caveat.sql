-- The caveats on each harvest survey. They are published, so they count parties and never fish.
-- Grain: site, year, species, code.
-- Stored: site
with strata as (
    select
        site,
        year,
        species,
        sum(parties_left_out) as left_out,
        bool_or(list_contains(understated_because, 'one interview stands for several parties'))
            as has_lone_interview,
        sum(fish_without_error order by stratum_week, stratum_gear) as fish_without_error,
        sum(parties) filter (stratum_week is null) as on_closed_days,
        bool_or(last_date > stratum_week + 6) and sum(days_open) > sum(days_sampled)
            as tally_spans_weeks,
        string_agg(stratum_name, ', ' order by stratum_week)
        filter (days_open > 0 and days_sampled = 0) as without_sample,
        string_agg(
            stratum_name || ' (' || array_to_string(understated_because, '; ') || ')', ', '
            order by stratum_week, stratum_gear
        ) filter (se_is_lower_bound) as understatements
    from harvest_stratum
    group by site, year, species
),

gears as (
    select
        site,
        year,
        species,
        if(gear = 'unknown', 'unknown gear', gear) as name,
        sum(parties) filter (set_aside > 0 and parties_unfinished = 0) as missed_with_catch,
        sum(parties_unfinished) as unfinished,
        sum(parties_blank) as blank,
        -- Most of the gear's parties were missed, and few stand for them.
        case
            when sum(parties_interviewed) < least(10, sum(parties) / 2) then sum(harvest * weight)
        end as fish_from_few,
        sum(parties_unestimated) > 0 as has_unestimated,
        sum(parties_interviewed) > 0 as has_interview,
        sum(parties - parties_interviewed) filter (gear = 'unknown' and stratum_week is not null)
            as missed_without_gear,
        sum(harvest * parties_lent_to / parties_interviewed) as fish_lent,
        min(fishery) < max(fishery)
        and sum(parties_interviewed) between 1 and sum(parties) - 1 as mixes_fisheries
    from harvest_party
    where parties > 0
    group by site, year, species, gear
),

all_gears as (
    select
        site,
        year,
        species,
        sum(missed_with_catch) as missed_with_catch,
        sum(blank) as blank,
        sum(unfinished) as unfinished,
        sum(fish_lent) as fish_lent,
        sum(fish_from_few) as fish_from_few,
        string_agg(name, ', ' order by name) filter (fish_from_few > 0) as thin_gears,
        if(count_if(has_interview) > 1, sum(missed_without_gear), 0) as missed_without_gear,
        string_agg(name, ', ' order by name) filter (has_unestimated) as without_interview,
        string_agg(name, ', ' order by name) filter (mixes_fisheries) as mixed_gears
    from gears
    group by all
),

fished as (
    select
        site,
        year,
        count(distinct day) as days_on_record,
        max(day) - min(day) + 1 as days_in_span,
        bool_or(not interviewed) as records_missed
    from (
        select
            *,
            unnest(generate_series(date, coalesce(end_date, date), interval 1 day))::date as day
        from interview
    ) as covered
    group by site, year
),

scheduled as (
    select
        site,
        year,
        count_if(sampled) as days_to_enter,
        min(date) as first_to_enter
    from harvest_calendar
    where not entered
    group by all
),

found as (
    select
        site,
        year,
        species,
        'harvest' as figure,
        'survey' as method,
        unnest([
            caveat_if(estimate is null, 'no_estimate', 'No interview gives a catch to go by.'),
            caveat_if(under_way, 'season_under_way', null),
            caveat_if(
                days_to_enter > 0, 'days_not_entered',
                format(
                    'The calendar has {} sampled days from {} on with no record, which are left '
                    || 'out as not yet entered.', days_to_enter, strftime(first_to_enter, '%-d %B')
                )
            ),
            caveat_if(
                design = 'one-stage' and estimate is not null
                and not (records_missed and days_on_record >= 0.7 * days_in_span),
                'interviews_assumed_complete',
                format(
                    'The interviews are taken to cover every day fished and every party. They '
                    || 'fall on {}{}, with no calendar of open days{}.',
                    number_of(days_on_record, 'day', 'days'),
                    if(days_in_span > days_on_record, ' of ' || days_in_span, ''),
                    if(records_missed, '', ' and no missed party on record')
                )
            ),
            caveat_if(
                parties + left_out = 0, 'no_parties', 'No fishing party is recorded on any day.'
            ),
            caveat_if(
                parties_unestimated > 0, 'parties_left_out',
                format(
                    'The estimate leaves out {} with no interview to go by ({}), whose catch is '
                    || 'unknown.', number_of(parties_unestimated, 'party', 'parties'),
                    without_interview
                )
            ),
            caveat_if(
                without_sample is not null, 'week_not_sampled',
                format('The estimate leaves out {}, in which no open day was sampled.', without_sample)
            ),
            caveat_if(
                left_out > 0, 'catch_not_used',
                format(
                    'Parties recorded on open days that were not sampled are not used: {}.',
                    left_out
                )
            ),
            caveat_if(
                missed_with_catch > 0, 'catch_not_used',
                format(
                    'Parties with a catch on record but marked as not interviewed are estimated '
                    || 'from the others, and that catch is not used: {}.', missed_with_catch
                )
            ),
            caveat_if(
                unfinished > 0,
                if(unfinished > parties / 10, 'trips_unfinished', 'few_trips_unfinished'),
                format(
                    'Parties whose trips were incomplete when interviewed take the mean catch of '
                    || 'finished trips: {} of {}.', unfinished, parties
                )
            ),
            caveat_if(
                blank > 0, 'blank_catch',
                format(
                    'Interviewed parties with a blank catch are estimated from the others, which '
                    || 'is too high if a blank means none: {}.', blank
                )
            ),
            caveat_if(
                mixed_gears is not null, 'unlike_parties',
                format(
                    'Missed parties take the mean catch of a gear that several fisheries share '
                    || '({}).', mixed_gears
                )
            ),
            caveat_if(
                missed_without_gear > parties / 20, 'unlike_parties',
                format(
                    'Missed parties with no gear on record take the mean catch of all gears: {}.',
                    missed_without_gear
                )
            ),
            caveat_if(
                fish_lent > 0.15 * estimate, 'mean_borrowed',
                'Much of the estimate is for missed parties with no interview of their gear in '
                || 'their week, which take its mean for the season.'
            ),
            caveat_if(
                fish_from_few > estimate / 4, 'few_interviews',
                format(
                    'Much of the harvest is by gear whose parties were mostly missed, with under '
                    || 'ten interviewed ({}).', thin_gears
                )
            ),
            caveat_if(
                tally_spans_weeks, 'tally_spans_weeks',
                'A tally that spans weeks is expanded as if it all fell in its first.'
            ),
            caveat_if(
                understatements is not null,
                if(
                    se is null or fish_without_error > estimate / 10 or has_lone_interview,
                    'se_understated', 'se_slightly_low'
                ),
                if(se is null, 'No standard error can be given', 'The standard error is understated')
                || ': ' || understatements || '.'
            ),
            caveat_if(
                abs(estimate - annual_figure.harvest) > greatest(annual_figure.harvest / 10, 10),
                'differs_from_published',
                'The interviews give a harvest over 10% from the published one.'
            ),
            caveat_if(
                design = 'two-stage' and on_closed_days > 0, 'closed_days_added',
                format(
                    'Parties that fished on days not listed as open are expanded by gear and '
                    || 'added: {}.', on_closed_days
                )
            )
        ], max_depth := 2)
    from harvest_total
    inner join strata using (site, year, species)
    inner join fished using (site, year)
    inner join season_progress using (site, year)
    left join all_gears using (site, year, species)
    left join scheduled using (site, year)
    left join annual_figure using (site, year, species)

    union all by name

    select
        site,
        year,
        harvest_total.species,
        'harvest' as figure,
        'survey' as method,
        warning.code,
        warning.detail
    from harvest_total
    inner join open_warning as warning using (site, year)
    where warning.table_name in ('interview', 'fishery_day')
)

select * from weighed('found')
