-- Passage and marks by statistical week; a tally counts in the week in which it starts.
select
    site,
    year,
    species,
    week_start(date) as week_start,
    sum(count) as passed,
    sum(marked) as marked,
    bool_or(end_date is not null) as is_tally,
    max({
        'count': count,
        'day': date,
        'marked': marked,
        'file': source_file,
        'sheet': source_sheet,
        'line': source_line
    }) as peak
from weir_daily
where
    stage in ('adult', 'jack') and count_type in ('counted', 'estimated')
    and (count >= 0 or net) and date is not null
group by site, year, species, week_start(date)
