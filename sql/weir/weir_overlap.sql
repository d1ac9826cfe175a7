-- What a year's count would have missed of each other year's run at the site, by calendar date.
-- A count that itself began late or stopped early shows only that at least so much came then, so
-- it gives nothing on a side where it is no longer than this year's. Years in leave_out_years, and
-- those with long gaps, give nothing at all.
-- Grain: site, year, species, other_year.
-- Stored: site
-- Column other_year: The other year.
-- Column early: Share of the other year's count that passed before this year's first day.
-- Column late: Share of the other year's count that passed after this year's last day.
-- Column is_whole: True where the other year's own days show that its count spans the run.
with others as (
    select
        site,
        year as other_year,
        species,
        weir_span.first_date,
        weir_span.last_date,
        weir_span.shares,
        coalesce(list(caveat.code) filter (caveat.level = 'caution'), []) as doubts,
        list_contains(doubts, 'started_late') as started_late,
        list_contains(doubts, 'stopped_early') as stopped_early
    from weir_span
    left join count_caveat as caveat using (site, year, species)
    where weir_span.total > 0
    group by site, year, species, weir_span.first_date, weir_span.last_date, weir_span.shares
    having not list_has_any(
        doubts, ['single_count', 'short_count', 'few_fish', 'much_missed', 'ends_in_zeros']
    )
),

pairs as (
    select
        own.site,
        own.year,
        own.species,
        others.other_year,
        own.year - others.other_year as years_back,
        share_passed(others.shares, others.first_date, own.watched_from - 1, years_back) as before,
        1 - share_passed(others.shares, others.first_date, own.watched_to, years_back) as after,
        others.started_late,
        others.stopped_early
    from weir_span as own
    inner join weir_setting as setting on own.site = setting.site and own.year = setting.year
    inner join others
        on own.site = others.site and own.species = others.species and own.year != others.other_year
    where not list_contains(setting.leave_out_years, others.other_year)
)

select
    site,
    year,
    species,
    other_year,
    if(started_late and before < 0.1, null, before) as early,
    if(stopped_early and after < 0.1, null, after) as late,
    not started_late and not stopped_early as is_whole
from pairs
