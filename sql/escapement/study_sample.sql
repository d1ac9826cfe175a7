-- A study's samples in order: as their labels count, unless the dates gainsay that; else by date;
-- and where neither tells, as the file lists them.
-- Grain: site, year, species, study, sample.
-- Column new_marks: Batch marks that this sample was the first to give.
-- Column order_in_doubt: True where no date or label fixes its place, or the two disagree.
with sample as (
    select
        site,
        year,
        species,
        study,
        sample_key,
        is_named,
        min(event) as label,
        min(date) as date,
        max(date) as last_date,
        min((source_file, source_sheet, source_line)) as first_line,
        flatten(list(distinct if(layout = 'fish', mark_given, []))) as marks
    from labelled_capture
    group by all
),

ranked as (
    select
        *,
        event_rank(if(is_named, label, null)) as rank
    from sample
),

compared as (
    select
        *,
        -- Labels count only where they differ in nothing but their numbers.
        count(distinct rank) over same_study = count(*) filter (is_named) over same_study
        and count(distinct regexp_replace(rank::varchar, '[^a-z]', '', 'g')) over same_study
        = 1 as labels_count,
        rank is not null and coalesce(
            last_date < max(date) filter (is_named) over (same_study order by rank), false
        ) as out_of_turn
    from ranked
    window same_study as (partition by site, year, species, study)
),

judged as (
    select
        *,
        bool_and(labels_count and is_named and not out_of_turn) over same_study as by_label,
        count(*) over same_study > 1 and not by_label and case
            when date is null then true
            -- Week numbers start again at New Year.
            when labels_count
                then
                    out_of_turn
                    and year(min(date) over same_study) = year(max(date) over same_study)
            else count(*) over (partition by site, year, species, study, date) > 1
        end as order_in_doubt
    from compared
    window same_study as (partition by site, year, species, study)
),

numbered as (
    select
        *,
        row_number() over in_order as sample,
        flatten(list(marks) over (in_order rows between unbounded preceding and 1 preceding))
            as given_before
    from judged
    window in_order as (
        partition by site, year, species, study
        order by
            if(by_label, null, date) nulls first, if(labels_count, rank, null) nulls first,
            first_line, sample_key
    )
)

select
    site,
    year,
    species,
    study,
    sample::integer as sample,
    sample_key,
    label,
    event_phase(label) as named_phase,
    date,
    list_sort(list_distinct(list_filter(
        marks, lambda mark: not list_contains(coalesce(given_before, []), mark)
    ))) as new_marks,
    order_in_doubt
from numbered
