-- What each party of a harvest survey stands for. `rows` has the columns of harvest_party up to
-- `parties`, with `known` for the parties that gave a figure and `variant` to keep several such
-- samples apart. A missed party takes the mean of its kind in its period: its day in two stages,
-- its week in one. Where there is no interview it takes that of its kind in the week or stratum,
-- and then in the season. In two stages, one of unknown gear is first shared among the kinds of its
-- day.
create or replace macro party_weights(rows) as table
    with typed as (
        select
            *,
            coalesce(sample_day, week_start(date)) as period,
            coalesce(stratum_week, period) as week,
            if(stratum_week is not null and kind = 'unknown', known, parties) as placed,
            coalesce(sum(days_open) over same_days / nullif(sum(days_sampled) over same_days, 0), 1)
                as day_weight
        from query_table(rows)
        window same_days as (partition by site, year, species, variant, stratum, stratum_week)
    ),

    within_period as (
        select
            *,
            sum(placed) over cell / nullif(sum(known) over cell, 0) as cell_factor,
            sum(parties) over same_period / nullif(sum(placed) over same_period, 0) as day_factor
        from typed
        window
            same_period as (
                partition by site, year, species, variant, stratum, stratum_week, period
            ),
            cell as (partition by site, year, species, variant, stratum, stratum_week, period, kind)
    ),

    -- A day or week with none but missed parties of unknown gear goes with the others.
    shared_out as (
        select
            *,
            sum(parties) over same_week / nullif(sum(placed * day_factor) over same_week, 0)
                as week_factor,
            placed * day_factor * week_factor as standing
        from within_period
        window same_week as (partition by site, year, species, variant, stratum, stratum_week, week)
    ),

    within_week as (
        select
            *,
            sum(standing) over gear_week
            / nullif(sum(standing) filter (cell_factor is not null) over gear_week, 0)
                as gear_factor
        from shared_out
        window gear_week as (
            partition by site, year, species, variant, stratum, stratum_week, week, kind
        )
    )

    select
        * exclude (week, placed, standing, week_factor, gear_factor),
        sum(standing * day_weight) over gear_season
        / nullif(sum(standing * day_weight) filter (gear_factor is not null) over gear_season, 0)
            as season_factor,
        week_factor * gear_factor * season_factor as loan_factor,
        cell_factor * day_factor * loan_factor * day_weight as weight,
        -- Parties that no interview can stand for.
        if(week_factor is null, parties, 0)
        + if(count(gear_factor) over gear_season = 0, coalesce(standing, 0), 0) as unestimated
    from within_week
    window gear_season as (partition by site, year, species, variant, kind);
