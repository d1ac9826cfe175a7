-- The caveats on the estimates from mark-recapture and visual surveys, before streams are summed.
-- An expansion takes over the cautions on its study area's estimate.
-- Grain: site, year, species, study, method, code.
-- Stored: season
with of_studies as (
    select * from method_caveat

    union all by name

    select
        site,
        year,
        species,
        study,
        method,
        unnest([
            caveat_if(
                method <> wanted, 'stands_in',
                format('It stands for the study because the {} estimate failed.', wanted)
            ),
            caveat_if(
                method = 'popan', 'net_total',
                'It is short of the run by the fish that came and died between events.'
            )
        ], max_depth := 2)
    from study_choice
    where preferred and estimate is not null
),

rules as (
    select * from of_studies

    union all by name

    select survey_caveat.* from survey_caveat
    semi join spawner_figure using (site, year, species, study, method)

    union all by name

    select
        of_studies.* replace (
            'expanded' as method, 'escapement_estimate' as from_figure, year as from_year
        )
    from study_expansion
    inner join of_studies using (site, year, species, study)
    where
        of_studies.method = study_expansion.area_method and study_expansion.estimate is not null
        and (of_studies.level is distinct from 'note' or of_studies.reason is not null)

    union all by name

    select
        site,
        year,
        species,
        study,
        'expanded' as method,
        'no_estimate' as code,
        if(
            study_area_estimate is null, 'The study area has no estimate to expand.',
            'No visual survey near a sampling date counted fish both in the study area and in the '
            || 'whole water. Supply a share in season.toml, or say covers = "run".'
        ) as detail
    from study_expansion
    where estimate is null

    union all by name

    select
        site,
        year,
        species,
        study,
        'expanded' as method,
        unnest([
            caveat_if(
                events = 1, 'share_uncertain',
                'The share rests on one survey, whose error is left out.'
            ),
            caveat_if(
                weight_dropped > 1 / 3, 'share_uncertain',
                'Over a third of the fish were present on dates with no share.'
            ),
            caveat_if(
                share_unused, 'setting_not_used',
                'A share in season.toml matches no trip and was not used.'
            ),
            caveat_if(
                true, 'study_area_share',
                concat_ws(
                    ' ', format('The study area held {:.1f}% of the spawners.', 100 * share),
                    'The share was supplied for ' || supplied || '.',
                    'There was no share for ' || dropped || '.'
                )
            ),
            caveat_if(
                full_estimate is not null, 'full_estimate',
                format(
                    'With the first trip''s fish in full it is {:,}.', round(full_estimate)::bigint
                )
            )
        ], max_depth := 2)
    from study_expansion
    where estimate is not null
),

found as (
    select * replace ('escapement_estimate' as figure) from rules
)

select * from weighed('found')
