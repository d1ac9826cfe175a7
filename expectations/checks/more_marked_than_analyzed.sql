-- More marked otoliths published for a year than were analyzed.
-- Severity: error
-- Table: annual_record
-- When: quantity = 'otoliths_analyzed'
-- Column: value
-- Message: {marked:,} otoliths of {year} are given as marked, more than were analyzed.
-- Mend: Compare the figures with the publication; `year` is the year of return.
select
    a.*,
    y.marked
from annual_record as a
inner join published_year as y on a.site = y.site and a.year = y.year and a.species = y.species
where a.quantity = 'otoliths_analyzed' and a.start_date is null and y.marked > a.value
