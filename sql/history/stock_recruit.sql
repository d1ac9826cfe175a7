-- The Ricker curve through the complete broods as of each season, with the escapement that gives
-- the maximum sustained yield and its bootstrap interval.
-- Grain: site, year, species.
-- Column year: The season that the figures are as of; no later year enters them.
select
    ricker_fit.* exclude (fit),
    fit.* exclude (status, note, caveats),
    status_of(caveat) as status,
    note_of(caveat) as note
from ricker_fit
left join (
    select * from curve_caveat
    where figure = 'stock_recruit'
) as caveat using (site, year, species)
group by all
