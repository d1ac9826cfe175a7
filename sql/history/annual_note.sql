-- Management actions and footnotes of each year.
-- Grain: site, year, species, and the line of the file.
-- Column kind: management_action or footnote.
-- Column method: The kind of action, in the publication's words.
select
    site,
    year,
    species,
    quantity as kind,
    method,
    start_date,
    end_date,
    note,
    citation,
    source_file,
    source_line
from annual_record
where quantity in ('management_action', 'footnote')
