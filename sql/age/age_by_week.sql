-- The age composition of each week's escapement samples, with every age of the season in every
-- sampled week. The strata of season.toml take the place of weeks. A season with no dated samples
-- shows what annual_record gives for parts of it.
-- Grain: site, year, species, start_date, age.
-- Column passage: Fish that passed the weir in the week, or as published for the period.
with counts as not materialized (
    select
        site,
        year,
        species,
        weeks.start_date as week_start,
        age,
        sum(n_fish)::bigint as n
    from sampled_fish
    inner join sample_weighting as weeks using (site, year, species, sample, source)
    where sample = 'age' and source = 'escapement' and date between start_date and end_date
    group by all
),

ages as (
    select distinct
        site,
        year,
        species,
        age
    from counts
),

joins as (
    select
        *,
        nullif(array_to_string(once_each(
            list(note order by week_start) filter (note is not null)
                over (partition by site, year, species, stratum)
        ), ' '), '') as stratum_note
    from age_week
),

sampled as (
    select
        weeks.site,
        weeks.year,
        weeks.species,
        weeks.week_start,
        weeks.stat_week,
        weeks.week_start as start_date,
        weeks.end_date,
        ages.age,
        coalesce(counts.n, 0) as n,
        weeks.aged,
        coalesce(counts.n, 0) / weeks.aged as proportion,
        proportion_se(coalesce(counts.n, 0), weeks.aged)
        * sqrt(1 - coalesce(weeks.sampling_fraction, 0)) as se,
        weeks.passage,
        'samples' as origin,
        if(weeks.stratum is null, null, weeks.stratum_note) as note
    from joins as weeks
    inner join ages
        on weeks.site = ages.site and weeks.year = ages.year and weeks.species = ages.species
    left join counts
        on
            weeks.site = counts.site and weeks.year = counts.year
            and weeks.species = counts.species and weeks.week_start = counts.week_start
            and ages.age = counts.age
    where weeks.aged > 0
),

published as (
    select
        site,
        year,
        species,
        week_start(start_date) as week_start,
        stat_week(start_date) as stat_week,
        start_date,
        end_date,
        age,
        value as proportion,
        se,
        max(if(quantity = 'passage', value, null))
            over (partition by site, year, species, start_date) as passage,
        'published' as origin,
        note
    from annual_record
    where quantity in ('age_proportion', 'passage') and start_date is not null
    qualify quantity = 'age_proportion'
),

either as (
    select * from sampled
    union all by name
    select * from published
)

select *
from either
qualify
    origin = 'samples' or not bool_or(origin = 'samples') over (partition by site, year, species)
