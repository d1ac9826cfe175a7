-- The samples of a Schnabel study, from its tallies or its capture histories.
-- Grain: site, year, species, study, event.
with digit as (
    select
        *,
        unnest(range(1, length(history) + 1))::integer as event
    from capture_history
),

sample as (
    select
        site,
        year,
        species,
        study,
        event,
        if(history[event] <> '0', n_fish, 0) as examined,
        if(history[event] <> '0' and contains(history[:event - 1], '1'), n_fish, 0) as recaptured,
        if(history[event] = '1', n_fish, 0) as released
    from digit

    union all by name

    select
        site,
        year,
        species,
        study,
        event,
        -- The first sample is often written as its marks alone.
        coalesce(sum(examined), if(event = 1, sum(marked), null)) as examined,
        coalesce(sum(recaptured), if(event = 1, 0, null)) as recaptured,
        coalesce(sum(marked) + coalesce(sum(recaptured), 0), sum(examined)) as released
    from capture_record
    where layout = 'tally' and problem is null
    group by site, year, species, study, event
)

select
    site,
    year,
    species,
    study,
    event,
    study_event.date,
    sum(sample.examined)::bigint as examined,
    sum(sample.recaptured)::bigint as recaptured,
    sum(sample.released)::bigint as released
from sample
inner join study_event using (site, year, species, study, event)
inner join study using (site, year, species, study)
where study.design = 'schnabel'
group by all
