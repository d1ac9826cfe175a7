-- The age composition of each year's escapement and the fish of each age, with their status. The
-- method is in age_total.
-- Grain: site, year, species, age.
-- Column escapement: Fish of the age in the escapement.
-- Column terminal_run: Fish of the age in the escapement and the harvest together.
-- Column escapement_as_published: Fish of the age in the escapement, published figures first.
-- Column terminal_run_as_published: Fish of the age in the terminal run, published figures first.
with caveat as (
    select * from age_run_caveat
    where figure = 'run_by_age'
)

select
    age_total.* exclude (method, scales_set_aside, harvest_method),
    status_of(caveat) as status,
    note_of(caveat) as note
from age_total
left join caveat using (site, year, species)
group by all
