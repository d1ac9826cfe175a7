-- The caveats on each official escapement: those of the estimate chosen, and those of the choice.
-- Grain: site, year, species, code.
-- Stored: site
with rules as (
    select
        site,
        year,
        species,
        caveat.code,
        caveat.level,
        caveat.reason,
        caveat.detail,
        'escapement_estimate' as from_figure,
        year as from_year
    from escapement_choice
    inner join estimate_caveat as caveat using (site, year, species)
    where
        (escapement_choice.study = caveat.study and escapement_choice.method = caveat.method)
        -- Where nothing gave an estimate, each method says why.
        or (escapement_choice.escapement is null and caveat.level = 'not_estimable')

    union all by name

    select * exclude (figure) from removal_caveat
    where figure = 'escapement'

    union all by name

    select
        site,
        year,
        species,
        unnest([
            caveat_if(
                season_progress.under_way and season_progress.declared
                and study is distinct from 'weir',
                'season_under_way', null
            ),
            caveat_if(
                wanted is not null and not choice.declared, 'setting_not_used',
                format('season.toml names {}, which gave no estimate.', wanted)
            ),
            caveat_if(
                is_minimum and study <> 'weir', 'part_of_run',
                case covers
                    when 'stream' then format('It is of {} alone, one stream of several.', title)
                    when 'study_area' then 'It is of the study area alone.'
                    else 'It is of part of the run.'
                end
            ),
            caveat_if(
                method = 'popan' and not preferred, 'net_total',
                'It is short of the run by the fish that came and died between events.'
            ),
            caveat_if(
                rule = 0 and not is_minimum and study is distinct from 'weir'
                and choice.escapement < weir_count,
                'below_weir_count',
                format(
                    'It is less than the {:,} fish counted at the weir.', round(weir_count)::bigint
                )
            ),
            caveat_if(
                rule = 2 and higher in ('sound', 'closed'), 'weir_may_leak',
                format(
                    'A {} estimate is significantly higher, so fish may have passed uncounted.',
                    if(higher = 'sound', 'spawning-ground', 'doubtful mark-recapture')
                )
            ),
            caveat_if(
                rule = 2 and higher = 'open', 'rival_higher',
                'A doubtful estimate from the spawning grounds is higher, but is no evidence '
                || 'against the count.'
            ),
            caveat_if(
                rule in (1, 3) and rivals > 1, 'rival_studies',
                'Other studies were also taken to cover the whole run; if they are of separate '
                || 'streams, say covers = "stream" in season.toml.'
            ),
            caveat_if(
                abs(choice.escapement - published.escapement) > published.escapement / 10,
                'differs_from_published',
                format(
                    'The field records give an escapement over 10% from the published {:,}.',
                    round(published.escapement)::bigint
                )
            ),
            caveat_if(
                rule = 5 and field_figure is not null, 'published_kept',
                format(
                    'The published escapement is kept, since the field records give only a '
                    || 'doubtful {:,}.', round(field_figure)::bigint
                )
            )
        ], max_depth := 2)
    from escapement_choice as choice
    inner join season_progress using (site, year)
    left join annual_figure as published using (site, year, species)
),

found as (
    select
        rules.*,
        'escapement' as figure,
        escapement_choice.study,
        escapement_choice.method
    from rules
    inner join escapement_choice using (site, year, species)
)

select * from weighed('found')
