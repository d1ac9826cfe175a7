-- The lines of a printed table of capture histories: each history, a subtotal for each category,
-- and the study's total.
-- Grain: site, year, species, study, category, history.
-- Column category: Kind of history; NULL on the total.
-- Column history: A digit for each event; NULL on a subtotal or the total.
-- Column n_fish: Fish on the line.
-- Column place: Order of the line's category, from fish caught once to those caught most.
select
    site,
    year,
    species,
    study,
    category,
    history,
    sum(n_fish)::bigint as n_fish,
    min(min(captures * 1000 + len(trim(history, '0'))))
        over (partition by site, year, species, study, category)
    + if(category is null, 1000000, 0) as place
from capture_history
where n_fish > 0
group by site, year, species, study, rollup (category, history)
