-- The caveats on every row of escapement_estimate.
-- Grain: site, year, species, study, method, code.
select * from weir_caveat
union all
select * from spawner_caveat
union all
select * from sum_caveat
