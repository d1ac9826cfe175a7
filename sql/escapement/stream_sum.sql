-- Separate streams added up, with their variances: the sums in season.toml or, by default, one of
-- the streams with a mark-recapture study and one of those with a curve of visual counts.
-- Each side of the interval adds the streams' own distances to their limits in quadrature.
-- Grain: site, year, species, study.
-- Stored: season
-- Column study: Name of the sum.
-- Column popan_estimate: For Jolly-Seber streams, the sum of their gross totals by POPAN instead.
-- Column popan_se: Standard error of popan_estimate.
-- Column popan_status: ok where every stream's POPAN fit is; otherwise caution.
with declared as (
    select
        site,
        year,
        total.name,
        unnest(total.studies) as study,
        len(total.studies) as listed
    from (
        select
            site,
            year,
            unnest(from_json(
                settings -> '$.escapement.sum', '[{"name": "varchar", "studies": "varchar[]"}]'
            )) as total
        from season
    ) as listed_sum
),

popan as (
    select
        site,
        year,
        species,
        study,
        gross_estimate,
        gross_se,
        status as gross_status
    from popan_estimate
),

stream as (
    select
        *,
        count(*) filter (preferred and covers = 'stream' and method <> 'auc')
            over (partition by site, year, species)
            as studied_streams
    from spawner_estimate
    left join popan using (site, year, species, study)
),

member as (
    select
        stream.*,
        declared.name,
        declared.listed
    from stream
    inner join declared using (site, year, study)
    where stream.preferred

    union all by name

    select
        *,
        if(method = 'auc', 'surveyed streams', 'all streams') as name
    from stream
    anti join declared using (site, year)
    where covers = 'stream' and (preferred or method = 'auc')
),

total as (
    select
        site,
        year,
        species,
        name,
        list(study order by study) as studies,
        in_words(list(title order by title) filter (estimate is not null)) as added,
        in_words(list(title order by title) filter (estimate is null)) as left_out,
        in_words(list(title order by title) filter (status = 'caution')) as doubtful,
        sum(estimate order by study) as total,
        count(se) = count(estimate) as has_se,
        -- Curves share their stream life and observers, so their errors add in full.
        sqrt(
            coalesce(sum(se * se order by study) filter (method <> 'auc'), 0)
            + pow(coalesce(sum(se order by study) filter (method = 'auc'), 0), 2)
        ) as total_se,
        sqrt(
            coalesce(sum(pow(estimate - ci_low, 2) order by study) filter (method <> 'auc'), 0)
            + pow(coalesce(sum(estimate - ci_low order by study) filter (method = 'auc'), 0), 2)
        ) as below,
        sqrt(
            coalesce(sum(pow(ci_high - estimate, 2) order by study) filter (method <> 'auc'), 0)
            + pow(coalesce(sum(ci_high - estimate order by study) filter (method = 'auc'), 0), 2)
        ) as above,
        bool_or(method = 'auc') as has_curve,
        bool_or(method = 'jolly_seber') as has_jolly_seber,
        bool_and(method = 'jolly_seber' and gross_se is not null) as has_popan,
        if(has_popan, sum(gross_estimate order by study), null) as popan_total,
        if(has_popan, sqrt(sum(gross_se * gross_se order by study)), null) as popan_se,
        bool_and(gross_status = 'ok') as popan_ok,
        nullif(concat_ws(
            ' ',
            'It is a minimum: there is no estimate for ' || left_out || '.',
            if(count(*) < max(listed), 'A study that it names has no records.', null),
            if(bool_or(covers = 'study_area'), 'A study area in it is not expanded.', null),
            case
                when
                    count(*) filter (covers = 'stream' and method <> 'auc') < max(studied_streams)
                    then 'It leaves out streams that have a study of their own.'
            end
        ), '') as shortfall,
        max(listed) is null and not bool_and(covers_declared) as assumed
    from member
    group by site, year, species, name
    having count(*) > 1 or max(listed) is not null
)

select
    site,
    year,
    species,
    name as study,
    studies,
    total as estimate,
    if(has_se and total is not null, total_se, null) as se,
    se / nullif(total, 0) as cv,
    if(has_se, total - below, null) as ci_low,
    if(has_se, total + above, null) as ci_high,
    case
        when total is null then 'not_estimable'
        when assumed or coalesce(shortfall, doubtful) is not null then 'caution'
        else 'ok'
    end as status,
    case
        when total is null then 'None of its streams has an estimate.'
        else concat_ws(
            ' ',
            'The sum of ' || added || '.',
            shortfall,
            'See the cautions on ' || doubtful || '.',
            if(has_jolly_seber, 'A sum of Jolly-Seber estimates tends to be low.', null),
            format(
                'POPAN''s gross totals add to {:,} (SE {:,}).',
                round(popan_total)::bigint,
                round(popan_se)::bigint
            ),
            case
                when assumed
                    then
                        'They were taken to be separate streams; say so in season.toml with '
                        || 'covers = "stream".'
            end
        )
    end as note,
    if(shortfall is null, 'run', 'part') as covers,
    has_curve,
    popan_total as popan_estimate,
    popan_se,
    if(has_popan, if(popan_ok, 'ok', 'caution'), null) as popan_status
from total
