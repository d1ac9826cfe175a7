-- The caveats on the age composition of each escapement. Weighted ages take over the cautions on
-- the count that weights them.
-- Grain: site, year, species, method, code, subject.
-- Stored: site
with samples as (
    select
        site,
        year,
        species,
        method,
        sum(n) as aged
    from age_stratum
    where source = 'escapement'
    group by all
),

weeks as (
    select
        *,
        sum(passage) over (partition by site, year, species) as run,
        count_if(aged > 0) over same_stratum as weeks_sampled,
        list(stat_week) filter (aged > 0) over (
            same_stratum order by week_start rows between unbounded preceding and unbounded following
        ) as joined
    from age_weighting
    window same_stratum as (partition by site, year, species, stratum)
),

rules as (
    select
        site,
        year,
        species,
        method,
        'few_scales' as code,
        format('Only {} aged.', number_of(aged, 'fish was', 'fish were')) as detail
    from samples
    where aged < 30

    union all by name

    select
        site,
        year,
        species,
        'weighted' as method,
        week_start::varchar as subject,
        unnest([
            caveat_if(
                stratum is not null and aged = 0, 'weeks_merged',
                format(
                    'Week {} had passage and no aged fish, and joins {} {}.', stat_week,
                    if(weeks_sampled = 1, 'week', 'weeks'), in_words(joined)
                )
            ),
            caveat_if(
                is_thin and weeks_sampled > 1, 'weeks_merged',
                format(
                    'Week {} has only {} aged fish, so weeks {} are weighted as one.',
                    stat_week, aged, in_words(joined)
                )
            ),
            caveat_if(
                is_thin and weeks_sampled = 1 and stratum_passage > run / 10, 'few_scales',
                format(
                    'Week {} has only {} aged fish, which stand for over a tenth of the passage.',
                    stat_week, aged
                )
            ),
            caveat_if(
                aged > 0 and stratum is null, 'scales_not_weighted',
                format(
                    'Week {} has no passage of its own to weight its {} aged fish by.',
                    stat_week, aged
                )
            )
        ], max_depth := 2)
    from weeks

    union all by name

    select
        site,
        year,
        species,
        unnest(['pooled', 'weighted']) as method,
        'run_not_sampled' as code,
        format(
            'Weeks with too few aged fish of their own, or none, hold {} of the passage.',
            percent_of(sum(passage) / min(run))
        ) as detail
    from weeks
    where stratum is not null and (aged = 0 or is_thin)
    group by site, year, species
    having sum(passage) > min(run) / 3

    union all by name

    select
        site,
        year,
        species,
        'weighted' as method,
        'scales_not_weighted' as code,
        format('Aged fish with no date are left out of the weighting: {}.', sum(n_fish)) as detail
    from asl_sample
    where source = 'escapement' and age is not null and date is null and n_fish > 0
    group by site, year, species

    union all by name

    select
        site,
        year,
        species,
        samples.method,
        caveat.code,
        format('The count that the samples come from is in doubt: {}.', caveat.phrase) as detail,
        'escapement_estimate' as from_figure,
        year as from_year
    from samples
    inner join weir_caveat as caveat using (site, year, species)
    where
        caveat.method = 'weir_count' and caveat.level = 'caution' and caveat.code <> 'part_of_run'
        and (samples.method = 'weighted' or caveat.code = 'season_under_way')
),

found as (
    select
        *,
        'age' as figure
    from rules
)

select * from weighed('found')
