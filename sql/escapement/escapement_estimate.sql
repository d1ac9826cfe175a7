-- Every estimate of escapement: the weir's, each study's, each surveyed stream's and their sums.
-- Rows are rivals or parts of one another, so never add them; official_escapement picks one.
-- Grain: site, year, species, study, method.
-- Stored: site
-- Column study: Name of the study, sum or surveyed stream; weir for the weir's figures.
select
    estimate_figure.* exclude (title, covers, preferred),
    status_of(caveat) as status,
    note_of(caveat) as note,
    title,
    covers,
    preferred
from estimate_figure
left join estimate_caveat as caveat using (site, year, species, study, method)
group by all
