-- What the estimators make of each two-sample study. petersen_estimate, darroch_estimate,
-- darroch_stratum and darroch_pooling set it out in columns.
-- Grain: site, year, species, study.
-- Stored: season
-- Column bailey_fit: Bailey's estimate, where fish were counted at every sighting; otherwise NULL.
with cell as (
    select
        recovery_cell.*,
        marking_stratum.marked,
        recovery_stratum.examined,
        -- Where no mark could be read, the strata cannot be told apart.
        sum(recovery_cell.read) over (partition by site, year, species, study) > 0 as is_read,
        unnest([false, true]) as pooled,
        unnest([recovery_cell.stratum, marking_stratum.pool]) as marking,
        unnest([recovery_cell.event, recovery_stratum.pool]) as recovery
    from recovery_cell
    inner join marking_stratum using (site, year, species, study, stratum)
    inner join recovery_stratum using (site, year, species, study, event)
),

pooled_cell as (
    select
        site,
        year,
        species,
        study,
        pooled,
        if(is_read, marking, 1) as marking_group,
        recovery,
        sum(marked) / count(distinct event) as marked,
        sum(examined) / count(distinct stratum) as examined,
        sum(recaptured order by stratum, event) as recaptured
    from cell
    group by all
),

matrix_row as (
    select
        site,
        year,
        species,
        study,
        pooled,
        marking_group,
        max(marked) as marked,
        list(recaptured order by recovery) as recoveries,
        list(examined order by recovery) as examined
    from pooled_cell
    group by all
),

matrix as (
    select
        site,
        year,
        species,
        study,
        list(marked order by marking_group) filter (not pooled) as marked,
        list(recoveries order by marking_group) filter (not pooled) as recoveries,
        any_value(examined) filter (not pooled) as examined,
        list(marked order by marking_group) filter (pooled) as pooled_marked,
        list(recoveries order by marking_group) filter (pooled) as pooled_recoveries,
        any_value(examined) filter (pooled) as pooled_examined
    from matrix_row
    group by all
),

released as (
    select
        site,
        year,
        species,
        study,
        sum(tagged)::bigint as tagged,
        sum(marked)::bigint as marked
    from marking_stratum
    group by all
),

recovered as (
    select
        site,
        year,
        species,
        study,
        sum(examined)::bigint as examined,
        sum(recaptured)::bigint as recaptured,
        sum(tags_lost)::bigint as tags_lost,
        coalesce(bool_or(remark = 'seen again'), false) as with_replacement,
        coalesce(sum(recaptured) filter (stratum is null), 0)::bigint as unreadable
    from recovered_fish
    group by all
)

select
    site,
    year,
    species,
    study,
    released.tagged,
    released.marked,
    recovered.examined,
    recovered.recaptured,
    recovered.tags_lost,
    recovered.tags_lost / nullif(
        recovered.recaptured + if(study.tag_loss = 'apportion', 0, recovered.tags_lost), 0
    ) as tag_loss_rate,
    recovered.unreadable,
    petersen(
        released.marked, recovered.examined, recovered.recaptured,
        replicates := study.replicates, seed := study.seed
    ) as petersen_fit,
    consistency_tests(matrix.marked, matrix.recoveries, matrix.examined) as tests,
    case
        when len(matrix.marked) > 1 or study.method = 'darroch'
            then darroch(matrix.pooled_marked, matrix.pooled_recoveries, matrix.pooled_examined)
    end as darroch_fit,
    case
        when len(matrix.marked) > 1
            then darroch_poolings(matrix.marked, matrix.recoveries, matrix.examined)
    end as poolings,
    case
        when recovered.with_replacement
            then bailey(
                released.marked, recovered.examined, recovered.recaptured,
                handled := released.tagged
            )
    end as bailey_fit
from study
left join released using (site, year, species, study)
left join recovered using (site, year, species, study)
left join matrix using (site, year, species, study)
where study.design = 'two_sample'
