-- The unanswered warnings about annual_record, on each published figure that they could move, and
-- the signs there that a year's harvest is short. A warning about a whole file is stored with one
-- season, and holds for every year in that file.
-- Those on ages are here even where scales have taken the published ages' place.
-- Grain: site, year, species, figure, detail.
-- Stored: site
-- Column year: The year of the figure, or for a brood's returns its brood year.
with meaning (check_name, of_file, figures, words) as (
    values
    ('assumed_unit', true, null, 'may give its figures in thousands'),
    ('unused_header', true, null, 'has a column that was not read'),
    ('assumed_sum', true, null, 'has a row or column that may be the sum of others'),
    ('assumed_total', true, null, 'has a row that was taken for a total, and left out'),
    ('total_disagrees', true, null, 'has a total that its rows do not add up to'),
    ('assumed_age', true, ['age', 'run_by_age', 'brood'], 'has ages whose notation was guessed'),
    ('proportions_do_not_add_up', false, ['age'], 'has age proportions that do not add up to 1'),
    (
        'ages_do_not_add_up', false, ['age', 'run_by_age', 'brood'],
        'has ages that do not add up to their total'
    ),
    (
        'terminal_run_disagrees', false, ['escapement', 'harvest'],
        'has a run that is not its escapement plus its harvest'
    ),
    ('estimate_outside_interval', false, null, 'has a figure outside its own interval')
),

used as (
    select
        record.site,
        record.year,
        record.species,
        record.source_file,
        record.source_sheet,
        record.source_line,
        origin.folder_year,
        case
            when record.quantity = 'escapement' and run.escapement_origin = 'published'
                then 'escapement'
            when record.quantity = 'harvest' and run.harvest_source = 'published' then 'harvest'
            when record.quantity = 'permit_harvest' and run.harvest_source = 'permits'
                then 'harvest'
            when record.quantity in ('age_proportion', 'escapement_at_age') then 'age'
            when record.quantity in ('run_at_age', 'total_run', 'harvest_rate') then 'run_by_age'
            when record.quantity = 'brood_returns' then 'brood'
        end as figure
    from annual_record as record
    left join run_total as run using (site, year, species)
    left join meta.origin
        on
            record.load_id = origin.load_id and record.site = origin.site
            and record.year = origin.year and record.source_file = origin.source_file
            and origin.table_name = 'annual_record'
    where record.value is not null and record.start_date is null
),

short_harvest as (
    select
        site,
        year,
        species,
        format('The publication says of the harvest of {}: {}', year, words) as detail
    from annual_remark
    where of_harvest

    union all

    select
        site,
        year,
        species,
        format('The harvest of {} is blank, and its run is the escapement alone.', year) as detail
    from year_harvest
    qualify
        total_run = escapement and caught is null
        and avg((caught > 0 is true)::integer) over (partition by site, species) > 0.5
),

found as (
    select
        short_harvest.*,
        'published' as method,
        'harvest_incomplete' as code,
        unnest(
            if(harvest_source = 'published', ['harvest'], [])
            || if(coalesce(total_run, commercial_harvest) is null, [], ['run_by_age'])
        ) as figure
    from short_harvest
    inner join year_harvest using (site, year, species)

    union all by name

    select distinct
        used.site,
        used.year,
        used.species,
        used.figure,
        'published' as method,
        'unanswered_warning' as code,
        format(
            'The file {} {} (the warning {}).', finding.source_file,
            meaning.words || if(check_name = 'unused_header', ': ' || finding.value, ''), check_name
        ) as detail
    from meta.finding
    inner join meaning using (check_name)
    inner join used
        on
            finding.site = used.site and finding.source_file = used.source_file
            and finding.source_sheet is not distinct from used.source_sheet
    where
        finding.table_name = 'annual_record' and finding.waiver is null and used.figure is not null
        and coalesce(list_contains(meaning.figures, used.figure), true)
        and case
            -- Two seasons' folders may each have a file of that name.
            when meaning.of_file then coalesce(used.folder_year = finding.year, true)
            when meaning.figures is null then used.source_line = finding.source_line
            else used.year = finding.year
        end
)

select * from weighed('found')
