-- Each year's rival figures: every estimate of the whole escapement against the weir's count, or
-- else the official figure; and the harvest on permits against the on-site estimate.
-- Grain: site, year, species, quantity, origin, method, study.
-- Column quantity: escapement or harvest.
-- Column method: How the figure was estimated; for a published one, in the publication's words.
with figure as (
    select
        site,
        year,
        species,
        'escapement' as quantity,
        'field records' as origin,
        method,
        study,
        estimate,
        cv,
        ci_low,
        ci_high,
        status
    from escapement_estimate
    where estimate is not null and covers = 'run'

    union all by name

    select
        site,
        year,
        species,
        if(quantity in ('harvest', 'permit_harvest'), 'harvest', 'escapement') as quantity,
        'published' as origin,
        case annual_record.quantity
            when 'harvest' then 'on-site survey'
            when 'permit_harvest' then 'permits'
            else coalesce(annual_record.method, 'not stated')
        end as method,
        value as estimate,
        coalesce(cv, se / nullif(value, 0)) as cv,
        ci_low,
        ci_high
    from annual_record
    where
        annual_record.quantity in (
            'escapement', 'alternative_escapement', 'harvest', 'permit_harvest'
        )
        and value is not null and start_date is null and end_date is null
    -- The official figure is often a rounded copy of one of the alternatives.
    qualify
        annual_record.quantity <> 'escapement' or not bool_or(
            annual_record.quantity = 'alternative_escapement'
        ) over (partition by site, year, species, lower(annual_record.method))

    union all by name

    select
        site,
        year,
        species,
        'harvest' as quantity,
        'field records' as origin,
        'on-site survey' as method,
        estimate,
        cv,
        ci_low,
        ci_high,
        status
    from harvest_estimate
    where estimate is not null
),

compared as (
    select
        figure.*,
        arg_min(figure.estimate, figure.origin || figure.method) filter (
            lower(figure.method) in ('weir_count', 'sampled_count', 'weir count', 'weir')
        ) over same_quantity as weir_count,
        case
            when figure.quantity = 'harvest' then annual_run.onsite_harvest
            else coalesce(weir_count, annual_run.escapement)
        end as reference,
        case
            when reference is null then null
            when figure.quantity = 'harvest' then 'on-site survey'
            when weir_count is not null then 'weir count'
            else 'official escapement'
        end as reference_method,
        count(*) over same_quantity as figures,
        figure.quantity = 'harvest' and coalesce(annual_run.harvest_confidential, false)
            as confidential
    from figure
    left join annual_run using (site, year, species)
    window same_quantity as (partition by figure.site, figure.year, figure.species, figure.quantity)
)

select
    * exclude (weir_count),
    estimate / nullif(reference, 0) as ratio,
    reference between ci_low and ci_high as reference_in_interval
from compared
