-- The caveats on each curve, of stock_recruit and of spawner_recruit: its estimator's, those on its
-- broods and their series, and the harvest that its returns leave out.
-- Grain: site, year, species, figure, code, from_year, from_figure.
with fitted as (
    select
        brood_total.*,
        'stock_recruit' as figure
    from brood_total
    inner join ricker_fit using (site, year, species)
    where complete and ricker_fit.fit.alpha is not null

    union all by name

    select
        brood_total.* replace (review_year.spawners as spawners, is_minimum as spawners_short),
        'spawner_recruit' as figure
    from brood_total
    inner join review_year using (site, year, species, brood_year)
    inner join spawner_recruit_fit using (site, year, species)
    where complete and in_review and spawner_recruit_fit.fit.s_msy is not null
),

doubts as (
    select
        brood_doubt.*,
        fitted.figure,
        null::varchar as subject
    from brood_doubt
    inner join fitted using (site, year, species, brood_year)
    where fitted.spawners is not null
),

left_out as (
    select
        site,
        year,
        species,
        figure,
        min(measure) as measure,
        list_distinct(flatten(list(due_years) filter (spawners is not null))) as return_years,
        list(brood_year order by brood_year) filter (spawners_short) as short_years
    from fitted
    group by site, year, species, figure
),

commercial as (
    select
        left_out.*,
        harvest_elsewhere(run.year, run.run_on_site, run.whole_run) as elsewhere
    from left_out
    left join year_harvest as run
        on
            left_out.site = run.site and left_out.species = run.species
            and list_contains(left_out.return_years, run.year)
    group by
        left_out.site, left_out.year, left_out.species, figure, measure, return_years, short_years
),

series as (
    select
        fitted.site,
        fitted.year,
        fitted.species,
        fitted.figure,
        methods_mixed(parents.escapement_method) as mixed,
        max(fitted.brood_year) as last_brood,
        -- With no ages known, only its size can show that a total is of an unfinished brood.
        bool_and(fitted.due_years is null)
        and last_brood + if(fitted.species = 'pink', 2, 6) > fitted.year
        and arg_max(fitted.returns, fitted.brood_year) < median(fitted.returns) / 2
        and arg_max(fitted.returns_per_spawner, fitted.brood_year)
        < median(fitted.returns_per_spawner) / 2 as ends_low,
        median(fitted.spawners) filter (fitted.brood_year % 2 = 1)
        / median(fitted.spawners) filter (fitted.brood_year % 2 = 0) as odd_over_even
    from fitted
    inner join run_total as parents
        on
            fitted.site = parents.site and fitted.species = parents.species
            and fitted.brood_year = parents.year
    where fitted.spawners > 0
    group by fitted.site, fitted.year, fitted.species, fitted.figure
),

rules as (
    select * from passed_on_once('doubts')

    union all by name

    select
        site,
        year,
        species,
        'stock_recruit' as figure,
        unnest(fit.caveats, max_depth := 2)
    from ricker_fit

    union all by name

    select
        site,
        year,
        species,
        'spawner_recruit' as figure,
        unnest(fit.caveats, max_depth := 2)
    from spawner_recruit_fit

    union all by name

    select
        site,
        year,
        species,
        figure,
        unnest([
            caveat_if(
                measure = 'escapement', 'harvest_left_out',
                'The returns leave out the harvest, so the curve understates productivity.'
            ),
            caveat_if(
                measure = 'terminal_run' and elsewhere is not null, 'harvest_left_out', elsewhere
            ),
            caveat_if(
                short_years is not null, 'minimum_left_out',
                format(
                    'The brood of {} is left out, since its escapement is only a minimum.',
                    in_words(short_years)
                )
            )
        ], max_depth := 2)
    from commercial

    union all by name

    select
        site,
        year,
        species,
        figure,
        unnest([
            caveat_if(mixed is not null, 'methods_mixed', mixed),
            caveat_if(gap.is_recent, 'years_lack_harvest', gap.detail),
            caveat_if(
                ends_low, 'may_be_unfinished',
                format(
                    'The returns of the brood of {} are low, and may not all have come back. Set '
                    || 'oldest_age under [history].', last_brood
                )
            ),
            caveat_if(
                species = 'pink' and odd_over_even not between 1 / 3 and 3, 'lines_differ',
                format(
                    'The {} years have over three times the spawners of the others, and one curve '
                    || 'is fitted to both lines.', if(odd_over_even > 1, 'odd', 'even')
                )
            )
        ], max_depth := 2)
    from series
    left join return_gap as gap using (site, year, species)
),

found as (
    select * exclude (level) from rules
)

select * from weighed('found')
