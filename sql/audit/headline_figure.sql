-- The figures that reports quote, one to a row, so that a change to any of them can be told.
-- Grain: site, year, view_name, row_key, column_name.
-- Column view_name: View that holds the figure.
-- Column row_key: Its row in that view.
-- Column column_name: Its column in that view.
-- Column value: The figure.
with figures as (
    select
        site,
        year,
        'weir_season' as view_name,
        species as row_key,
        ['counted', 'estimated', 'total'] as names,
        [counted, estimated, total]::double[] as numbers
    from weir_season
    union all
    select
        site,
        year,
        'escapement_estimate' as view_name,
        concat_ws(', ', species, study, method) as row_key,
        ['estimate', 'se', 'ci_low', 'ci_high'] as names,
        [estimate, se, ci_low, ci_high]::double[] as numbers
    from escapement_estimate
    union all
    select
        site,
        year,
        'harvest_estimate' as view_name,
        species as row_key,
        ['estimate', 'se'] as names,
        [estimate, se]::double[] as numbers
    from harvest_estimate
    union all
    select
        site,
        year,
        'age_composition' as view_name,
        concat_ws(', ', species, method, sex, age) as row_key,
        ['proportion', 'se'] as names,
        [proportion, se]::double[] as numbers
    from age_composition
    union all
    select
        site,
        year,
        'length_at_age' as view_name,
        concat_ws(', ', species, method, sex, age, length_type) as row_key,
        ['mean_mm', 'se_mm'] as names,
        [mean_mm, se_mm]::double[] as numbers
    from length_at_age
    union all
    select
        site,
        year,
        'hatchery_contribution' as view_name,
        concat_ws(', ', species, source) as row_key,
        ['proportion', 'se'] as names,
        [proportion, se]::double[] as numbers
    from hatchery_contribution
    union all
    select
        site,
        year,
        'run_summary' as view_name,
        species as row_key,
        ['escapement', 'harvest', 'terminal_run', 'harvest_rate', 'spawners'] as names,
        [escapement, harvest, terminal_run, harvest_rate, nullif(spawners, escapement)]::double[]
            as numbers
    from run_summary
),

one_to_a_row as (
    select
        site,
        year,
        view_name,
        row_key,
        unnest(names) as column_name,
        unnest(numbers) as value
    from figures
)

select * from one_to_a_row
where value is not null
