-- The caveats on the fish of each age: in the escapement and the harvest by either composition, and
-- in the run. Those on the harvest's ages and on sex ratios follow.
-- Grain: site, year, species, figure, method, code.
with methods as (
    select distinct
        site,
        year,
        species,
        source,
        method,
        source || '_by_age' as by_age
    from age_stratum
),

doubts as (
    select
        *,
        'run_by_age' as figure,
        null::varchar as subject
    from year_doubt
    semi join age_total using (site, year, species)
),

inherited as (
    select * from passed_on('doubts')
),

in_history as (
    select distinct
        site,
        year,
        species,
        harvest_method
    from age_total
),

found as (
    select * from inherited

    union all by name

    select
        site,
        year,
        species,
        'run_by_age' as figure,
        code,
        detail
    from year_caveat
    where code in ('published_kept', 'adults_only', 'total_ages') and year_caveat.figure = 'age'

    union all by name

    select
        site,
        year,
        species,
        methods.by_age as figure,
        methods.method,
        code,
        format(
            'The {} is in doubt: {}.', from_figure,
            string_agg(phrase, '; ' order by phrase)
                over (partition by site, year, species, from_figure, methods.method)
        ) as detail,
        from_figure,
        from_year
    from year_doubt
    inner join methods using (site, year, species)
    where from_figure = methods.source

    union all by name

    select
        caveat.* exclude (source) replace (
            unnest(if(
                source = 'harvest' and method = in_history.harvest_method and level = 'caution',
                [methods.by_age, 'run_by_age'], [methods.by_age]
            )) as figure,
            caveat.figure as from_figure,
            year as from_year
        )
    from sample_caveat as caveat
    inner join methods using (site, year, species, source, method)
    left join in_history using (site, year, species)
    where
        caveat.figure in ('age', 'harvest_age') and caveat.from_figure is null
        and (level = 'caution' or code in ('adults_only', 'unsampled_left_out'))

    union all by name

    select
        site,
        year,
        species,
        'escapement_by_age' as figure,
        methods.method,
        'error_left_out' as code,
        'The escapement has no standard error, so this one is that of the ages alone.' as detail
    from methods
    inner join escapement_choice as official using (site, year, species)
    where methods.source = 'escapement' and official.se is null and official.method <> 'weir_count'
)

select * from weighed('found')
union all
select
    * exclude (source)
    replace (if(figure = 'sex_ratio', concat_ws(', ', source, subject), subject) as subject)
from sample_caveat
where figure in ('harvest_age', 'sex_ratio')
