-- Which estimate is the official escapement. season.toml may declare it; otherwise it is the first
-- of these that the season has:
-- (1) a sound estimate of the whole run whose interval lies above the weir's count, though not one
-- of an open population unless the count is in doubt;
-- (2) the weir's count, where the whole run passes the weir and most of it was counted;
-- (3) a mark-recapture estimate of the whole run, sound before doubtful, then the most precise;
-- (4) area under the curve for the whole run;
-- (5) the season's published figure;
-- (6) the largest figure for part of the run, as a minimum.
-- A doubtful figure that is over a tenth below the published one gives way to it.
-- Grain: site, year, species.
-- Stored: site
-- Column declared: True where season.toml chose the estimate.
-- Column rule: The rule that chose it; 0 where season.toml did, and 7 where there is no estimate.
-- Column wanted: The estimate that season.toml names.
-- Column weir_count: The fish counted at the weir.
-- Column rivals: Mark-recapture estimates of the whole run.
-- Column higher: The kind of estimate whose interval lies above the weir's count: sound, or if it
--   is doubtful, closed or open for its population; NULL for none.
-- Column field_figure: The largest figure of the whole run that gave way to the published one.
with stated as (
    select
        site,
        year,
        unnest(list_prepend(
            struct_pack(
                species,
                method := settings ->> '$.escapement.method',
                study := settings ->> '$.escapement.study',
                reason := settings ->> '$.escapement.reason'
            ),
            list_filter(
                from_json(
                    settings -> '$.escapement.other',
                    '[{"species": "varchar", "method": "varchar", "study": "varchar",
                       "reason": "varchar"}]'
                ),
                lambda other: other.species <> species
                or coalesce(settings ->> '$.escapement.method', settings ->> '$.escapement.study')
                is null
            )
        ), max_depth := 2)
    from season
),

choice as (
    select * from stated
    where coalesce(method, study) is not null
),

short as (
    select distinct
        site,
        year,
        species,
        study,
        method,
        true as is_short
    from weir_caveat
    where level = 'caution' and code in ('short_count', 'much_missed')
),

open_sum as (
    select
        site,
        year,
        species,
        stream_member.name as study,
        bool_or(study.design in ('jolly_seber', 'two_day_trips')) as is_open
    from stream_member
    inner join study using (site, year, species, study)
    group by site, year, species, stream_member.name
),

offered as (
    select
        escapement_estimate.*,
        escapement_estimate.study = 'weir'
        and escapement_estimate.method in ('weir_count', 'sampled_count', 'expanded') as is_weir,
        escapement_estimate.method = 'auc'
        or (escapement_estimate.method = 'sum' and coalesce(stream_total.has_curve, false))
            as is_curve,
        coalesce(open_sum.is_open, study.design in ('jolly_seber', 'two_day_trips'), false)
            as is_open,
        coalesce(short.is_short, false) as is_short,
        escapement_estimate.preferred and escapement_estimate.covers = 'run'
        and escapement_estimate.status = 'caution'
        and coalesce(escapement_estimate.estimate < 0.9 * annual_figure.escapement, false)
            as gives_way,
        escapement_estimate.preferred and escapement_estimate.covers = 'run'
        and escapement_estimate.estimate is not null and short.is_short is null and not gives_way
            as is_whole,
        study.design <> 'two_sample' and study.covers = 'run' and not study.covers_declared
            as taken_as_whole
    from escapement_estimate
    left join short using (site, year, species, study, method)
    left join study using (site, year, species, study)
    left join stream_total using (site, year, species, study)
    left join open_sum using (site, year, species, study)
    left join annual_figure using (site, year, species)

    union all by name

    select
        site,
        year,
        species,
        'published' as method,
        annual_figure.escapement as estimate,
        annual_figure.escapement_se as se,
        annual_figure.escapement_se / nullif(annual_figure.escapement, 0) as cv,
        annual_figure.escapement_ci_low as ci_low,
        annual_figure.escapement_ci_high as ci_high,
        'ok' as status,
        'run' as covers,
        true as preferred,
        false as is_weir,
        false as is_curve,
        false as is_short,
        false as is_whole
    from annual_figure
    semi join season using (site, year)
    where annual_figure.escapement is not null
),

candidate as (
    select
        offered.*,
        choice.reason as declared_reason,
        nullif(concat_ws(' of ', choice.method, choice.study), '') as wanted,
        wanted is not null and offered.estimate is not null
        and coalesce(offered.method = choice.method, offered.preferred)
        and (choice.study is null or offered.study is not distinct from choice.study) as declared
    from offered
    left join choice using (site, year, species)
),

compared as (
    select
        *,
        max(estimate) filter (is_weir) over same_species as weir_figure,
        max(ci_high) filter (method = 'sampled_count') over same_species as sampled_high,
        min(estimate) filter (is_weir) over same_species as weir_count,
        bool_or(is_weir and is_whole) over same_species as has_whole_weir,
        bool_or(is_weir and is_whole and status = 'ok') over same_species as has_sound_weir,
        max(estimate) filter (gives_way) over same_species as field_figure,
        count(*) filter (is_whole and not is_weir and not is_curve) over same_species as rivals,
        is_whole and not is_weir and not is_curve and ci_low > greatest(weir_figure, sampled_high)
            as exceeds_weir,
        case
            when declared then 0
            when estimate is null or not preferred then 7
            when
                exceeds_weir and has_whole_weir and status = 'ok'
                and not (is_open and has_sound_weir) then 1
            when is_whole and is_weir then 2
            -- No estimate of the whole run can be less than the fish seen in a trap.
            when is_whole and estimate >= coalesce(weir_figure, 0) then if(is_curve, 4, 3)
            when method = 'published' then 5
            else 6
        end as rule
    from candidate
    window same_species as (partition by site, year, species)
),

chosen as (
    select
        *,
        rule = 6 or (rule = 0 and (covers <> 'run' or is_short)) as is_minimum,
        case
            when bool_or(exceeds_weir and status = 'ok') over same_species then 'sound'
            when bool_or(exceeds_weir and not is_open) over same_species then 'closed'
            when bool_or(exceeds_weir) over same_species then 'open'
        end as higher
    from compared
    window same_species as (partition by site, year, species)
    qualify row_number() over (
        same_species order by
            rule asc,
            case when rule = 6 or covers <> 'run' then estimate end desc nulls first,
            preferred desc,
            status = 'ok' desc,
            cv asc,
            study asc,
            method asc
    ) = 1
)

select
    site,
    year,
    species,
    if(estimate is null, null, study) as study,
    if(estimate is null, null, method) as method,
    estimate as escapement,
    se,
    cv,
    ci_low,
    ci_high,
    declared,
    is_minimum,
    case
        when rule = 0 then coalesce(declared_reason, 'It is the estimate chosen in season.toml.')
        when rule = 1
            then
                'Its 95% interval lies above the weir count, which shows that fish passed '
                || 'uncounted.'
        when rule = 2 and method = 'expanded'
            then 'The weir counts the whole run, and the days that it missed were filled.'
        when rule = 2 and method = 'sampled_count'
            then 'The whole run passes the counting site, where it was sampled.'
        when rule = 2 and status <> 'ok' then 'The whole run has to pass the weir.'
        when rule = 2 and rivals > 0 and coalesce(higher, '') <> 'sound'
            then 'The weir counts the whole run, and no sound estimate is significantly higher.'
        when rule = 2 then 'The weir counts the whole run.'
        when rule = 3 and taken_as_whole
            then
                'No weir counted the whole run. This study was taken to cover all the spawning '
                || 'grounds, since season.toml does not say what it covers.'
        when rule = 3
            then
                'No weir counted the whole run, and this is the best mark-recapture estimate of it.'
        when rule = 4 then 'Only the visual surveys give an estimate of the whole run.'
        when
            rule = 5
            then 'The field records do not estimate the whole run, but a publication does.'
        when rule = 6
            then 'Nothing estimates the whole run, so the largest figure is given as a minimum.'
        else 'No method gave an estimate.'
    end as reason,
    rule,
    title,
    covers,
    preferred,
    wanted,
    weir_count,
    rivals,
    higher,
    field_figure
from chosen
