-- The caveats on each sum of streams, which takes over the cautions on them.
-- Grain: site, year, species, study, code.
-- Stored: season
with members as (
    select
        site,
        year,
        species,
        name as study,
        in_words(list(title order by title) filter (estimate is not null)) as added,
        in_words(list(title order by title) filter (estimate is null)) as left_out,
        count(*) < max(listed) as lacks_records,
        bool_or(covers = 'study_area') as has_study_area,
        count(*) filter (covers = 'stream' and method <> 'auc') < max(studied_streams)
            as leaves_out_streams,
        bool_or(method = 'jolly_seber') as has_jolly_seber,
        max(listed) is null and not bool_and(covers_declared) as assumed
    from stream_member
    group by site, year, species, name
),

rules as (
    select
        site,
        year,
        species,
        study,
        unnest([
            caveat_if(estimate is null, 'no_estimate', 'None of its streams has an estimate.'),
            caveat_if(
                estimate is not null and left_out is not null, 'stream_left_out',
                format('It is a minimum: there is no estimate for {}.', left_out)
            ),
            caveat_if(lacks_records, 'stream_left_out', 'A study that it names has no records.'),
            caveat_if(has_study_area, 'stream_left_out', 'A study area in it is not expanded.'),
            caveat_if(
                leaves_out_streams, 'stream_left_out',
                'It leaves out streams that have a study of their own.'
            ),
            caveat_if(
                assumed, 'streams_assumed_separate',
                'The studies were taken to be separate streams; say so in season.toml with '
                || 'covers = "stream".'
            ),
            caveat_if(estimate is not null, 'sum_of_parts', format('The sum of {}.', added)),
            caveat_if(
                estimate is not null and has_jolly_seber, 'full_estimate',
                'A sum of Jolly-Seber estimates tends to be low where recaptures are few.'
            ),
            caveat_if(
                popan_estimate is not null and has_jolly_seber, 'gross_total',
                format(
                    'POPAN''s gross totals add to {:,} (SE {:,}).',
                    round(popan_estimate)::bigint, round(popan_se)::bigint
                )
            )
        ], max_depth := 2)
    from stream_total
    inner join members using (site, year, species, study)

    union all by name

    select
        site,
        year,
        species,
        stream_member.name as study,
        caveat.code,
        caveat.level,
        caveat.reason,
        format('In {}, {}.', in_words(list(distinct title order by title)), min(caveat.phrase))
            as detail,
        'escapement_estimate' as from_figure,
        year as from_year
    from stream_member
    inner join spawner_caveat as caveat using (site, year, species, study, method)
    where caveat.level = 'caution' or caveat.reason is not null
    group by site, year, species, stream_member.name, caveat.code, caveat.level, caveat.reason
),

found as (
    select
        *,
        'escapement_estimate' as figure,
        'sum' as method
    from rules
)

select * from weighed('found')
