-- The Ricker curve through the complete broods as of each season, with the escapement that gives
-- the maximum sustained yield and its bootstrap interval.
-- Grain: site, year, species.
-- Column year: The season that the figures are as of; no later year enters them.
with own_caveat as (
    select * from curve_caveat
    where figure = 'stock_recruit'
)

select
    ricker_fit.* exclude (fit),
    fit.* exclude (status, note, caveats),
    status_of(own_caveat) as status,
    note_of(own_caveat) as note
from ricker_fit
left join own_caveat using (site, year, species)
group by all
