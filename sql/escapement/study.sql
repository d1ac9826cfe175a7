-- A mark-recapture study with its settings, declared in season.toml or worked out from its records.
-- Grain: site, year, species, study.
-- Stored: season, even with no records
-- Column method: The estimate that season.toml says stands for the study; NULL for the default.
-- Column stream: The surveyed stream that season.toml names for the expansion.
with named as (
    select
        site,
        year,
        study,
        unnest(coalesce(list(found) filter (recorded), [any_value(found)])) as found,
        min(setting) as setting
    from (
        select
            site,
            year,
            study,
            true as recorded,
            struct_pack(species, design, marks_while_recovering, digits) as found
        from inferred_design
        union all by name
        -- A study that is declared but has no records must still be missed in a sum.
        select
            site,
            year,
            study,
            false as recorded,
            struct_pack(
                species, design := 'two_sample', marks_while_recovering := false, digits := null
            ) as found,
            setting
        from study_setting
    ) as mention
    group by site, year, study
),

designed as (
    select
        named.site,
        named.year,
        named.study,
        named.found,
        named.setting,
        season.settings,
        coalesce(
            named.setting.design,
            case
                when named.setting.method in ('petersen', 'darroch') then 'two_sample'
                when named.setting.method in ('jolly_seber', 'popan') then 'jolly_seber'
                when named.setting.method = 'petersen_jolly_seber' then 'two_day_trips'
                when named.setting.method = 'schnabel' then 'schnabel'
                when
                    len(named.setting.marking_strata) + len(named.setting.length_strata)
                    + len(named.setting.pool_marking) + len(named.setting.pool_recovery) > 0
                    then 'two_sample'
            end
        ) as stated_design,
        coalesce(stated_design, named.found.design) as design
    from named
    inner join season using (site, year)
)

select
    site,
    year,
    found.species,
    study,
    coalesce(setting.title, study) as title,
    design,
    stated_design is not null as design_declared,
    stated_design is null and design = 'two_sample'
    and found.marks_while_recovering as design_in_doubt,
    setting.method,
    case
        when setting.covers is not null then setting.covers
        when design = 'two_day_trips' or len(setting.share) > 0 then 'study_area'
        when
            list_contains(json_extract_string(settings, '$.escapement.sum[*].studies[*]'), study)
            then 'stream'
        when
            design <> 'two_sample'
            and count(*) filter (design <> 'two_sample' and setting.covers is distinct from 'run')
                over (partition by site, year, found.species)
            > 1 then 'stream'
        else 'run'
    end as covers,
    setting.covers is not null as covers_declared,
    found.digits,
    coalesce(setting.event_dates, []) as event_dates,
    coalesce(setting.pool_events, []) as pool_events,
    coalesce(setting.marking_strata, []) as marking_strata,
    coalesce(setting.marks, []) as marks,
    coalesce(setting.pool_marking, []) as pool_marking,
    coalesce(setting.pool_recovery, []) as pool_recovery,
    coalesce(setting.tag_loss, 'reduce_marks') as tag_loss,
    coalesce(setting.length_strata, []) as length_strata,
    setting.stream,
    coalesce(setting.share, []) as shares,
    (settings ->> '$.survey.match_days')::integer as match_days,
    (settings ->> 'replicates')::bigint as replicates,
    (settings ->> 'seed')::bigint as seed
from designed
