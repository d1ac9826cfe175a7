-- The weir count with its missed days filled, for seasons that ask, and its status. The method is
-- in weir_fill.
-- Grain: site, year, species.
-- Column estimate: Recorded and filled fish together.
-- Column earlier_years: Earlier years that the tails were expanded by.
with caveat as (
    select * from weir_caveat
    where method = 'expanded'
)

select
    weir_fill.* exclude (years_known),
    status_of(caveat) as status,
    note_of(caveat) as note
from weir_fill
left join caveat using (site, year, species)
group by all
