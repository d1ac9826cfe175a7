-- The warnings of a load that nobody has answered or waived, and that could move a figure: rows
-- that may be there twice, or a column or an order of events that was guessed at. The words quote
-- no record, since notes are published.
-- Grain: site, year, table_name, species, study, check_name.
-- Stored: season
-- Column species: Species of the line at fault; NULL where the warning is about the whole file.
-- Column study: Study of the line at fault; NULL where the warning is about the whole file.
with meaning (check_name, words) as (
    values
    ('unused_header', 'has a column that was not read and may change what its rows mean'),
    ('crosses_new_year', 'has a run or study that calendar years cut in two'),
    ('assumed_count', 'has counts whose meaning was guessed'),
    ('assumed_party', 'has rows that were joined into parties by guess'),
    ('assumed_source', 'has samples that were taken to be of the escapement by guess'),
    ('closed_with_fish', 'has fish on days when the weir is given as closed or not operating'),
    ('assumed_sum', 'has a row or column that may be the sum of others'),
    ('sum_among_rows', 'has rows that seem to be the sums of others'),
    ('entered_twice', 'seems to hold its rows twice'),
    ('overlapping_counts', 'has counts that fall within the days of a tally'),
    ('repeated_count', 'has two counts for one day, which are added'),
    ('sampled_counts', 'seems to hold counts for only part of each hour or day'),
    ('fractional_sample', 'has sampled counts that seem to be expanded already'),
    ('repeated_watch', 'has two counts for one watch, which are added'),
    ('overlapping_watches', 'has watches that overlap'),
    ('counted_both_ways', 'has days that the daily counts cover too'),
    ('repeated_history', 'lists a capture history twice'),
    ('repeated_tally', 'lists a tally twice'),
    ('recaptures_entered_twice', 'gives recaptures both as a total and by stratum'),
    ('events_in_doubt', 'does not settle the order of its events'),
    ('design_in_doubt', 'does not settle the design of its study'),
    ('party_split', 'seems to hold only some species of parties that are in another file too')
),

warning as (
    select * from meta.finding
    inner join meaning using (check_name)
    where waiver is null
),

line as (
    select
        'weir_daily' as table_name,
        site,
        year,
        source_file,
        source_sheet,
        source_line,
        species,
        null as study
    from weir_daily
    union all
    select
        'passage_count' as table_name,
        site,
        year,
        source_file,
        source_sheet,
        source_line,
        species,
        null as study
    from passage_count
    union all
    select
        'capture_event' as table_name,
        site,
        year,
        source_file,
        source_sheet,
        source_line,
        species,
        study
    from capture_event
)

select distinct
    warning.site,
    warning.year,
    warning.table_name,
    line.species,
    line.study,
    warning.check_name,
    'unanswered_warning' as code,
    format(
        'The file {} {} (the warning {}).', warning.source_file,
        warning.words || if(warning.check_name = 'unused_header', ': ' || warning.value, ''),
        warning.check_name
    ) as detail
from warning
left join line
    on
        warning.table_name = line.table_name and warning.site = line.site
        and warning.year = line.year and warning.source_file = line.source_file
        and warning.source_sheet is not distinct from line.source_sheet
        and warning.source_line = line.source_line
