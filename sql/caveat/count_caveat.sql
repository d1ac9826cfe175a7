-- What a weir count's own days say against it.
-- Grain: site, year, species, code.
-- Stored: season
with guessed as (
    select
        site,
        year,
        species,
        sum(count order by count) as guessed
    from weir_record
    where is_guess
    group by all
),

counts as (
    select
        weir_season.*,
        guessed.guessed,
        weir_span.* exclude (site, year, species, first_date, last_date, total),
        gaps.gap_share,
        days >= 7 and weir_season.total > 0 and end_strength is null as is_tallied,
        days >= 7 and weir_season.total >= 20 and coalesce(gap_share, 0) <= 1 / 3 as has_shape,
        gaps.any_grave or gap_share > 0.01 as gaps_matter,
        if(days_missed = 1, 'one day has', days_missed || ' days have') as days_have,
        if(
            weir_setting.absent_days = 'zero' or days_missed < 3 or not omits_empty_days, '',
            ' If the file leaves out days with no fish, set absent_days = "zero" under [weir].'
        ) as hint
    from weir_season
    inner join weir_setting using (site, year)
    left join weir_span using (site, year, species)
    left join weir_gaps as gaps using (site, year, species)
    left join guessed using (site, year, species)
),

found as (
    select
        site,
        year,
        species,
        'escapement_estimate' as figure,
        'weir' as study,
        unnest([
            caveat_if(total is null, 'no_estimate', 'No upstream passage was counted.'),
            caveat_if(
                total is not null and not whole_run, 'part_of_run',
                'Only part of the run passes the trap.'
            ),
            caveat_if(days = 1, 'single_count', 'The whole count is on a single day.'),
            caveat_if(
                days between 2 and 6, 'short_count',
                format('Only {} days were counted, too few to span a run.', days_counted)
            ),
            caveat_if(
                has_shape and started_late, 'started_late',
                format(
                    'Fish may have passed before the count began on {}: {} of them came in its '
                    || 'first week.',
                    strftime(watched_from, '%-d %B'), percent_of(first_week_share)
                )
            ),
            caveat_if(
                has_shape and ended_early, 'stopped_early',
                format(
                    'More may have come after the count stopped on {}: {} of the fish passed in '
                    || 'the last week of counting.',
                    strftime(watched_to, '%-d %B'), percent_of(last_week_share)
                )
            ),
            caveat_if(
                is_tallied and whole_run, 'count_in_tallies',
                format(
                    'Up to {} days are counted together, which cannot show that the count spans '
                    || 'the run.', longest_tally
                )
            ),
            caveat_if(
                days >= 7 and total < 20 and whole_run, 'few_fish',
                format(
                    'With {} counted, nothing shows that the count spans the run.',
                    if(total = 0, 'no fish', 'only ' || number_of(total, 'fish', 'fish'))
                )
            ),
            caveat_if(
                gap_share > 1 / 3, 'much_missed',
                format(
                    'It is a minimum: {} no count, and may hold over a third of the run.{}',
                    days_have, hint
                )
            ),
            caveat_if(
                gaps_matter and gap_share > 1 / 3 is not true, 'days_missed',
                format('It is a minimum: {} no count.{}', days_have, hint)
            ),
            caveat_if(
                days_missed > 0 and gaps_matter is not true, 'quiet_days_missed',
                format('When few fish were running, {} no count.', days_have)
            ),
            caveat_if(
                days_partial > 0, 'days_partial',
                format('Days counted only in part: {}.', days_partial)
            ),
            caveat_if(
                days_beyond > 0, 'ends_not_counted',
                format(
                    'Days not counted at the start or end, while fish were running: {}.',
                    days_beyond
                )
            ),
            caveat_if(
                guessed > 0, if(guessed > total / 4, 'much_estimated', 'crew_estimated'),
                format(
                    'It includes {} that the crew estimated.', number_of(guessed, 'fish', 'fish')
                )
            )
        ], max_depth := 2)
    from counts

    union all by name

    select * from hidden_gap_caveat
)

select * from weighed('found')
