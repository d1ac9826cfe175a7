-- The caveats on the age composition of each escapement. The rules are in sample_caveat.
-- Grain: site, year, species, method, code, subject.
select * exclude (source) from sample_caveat
where figure = 'age'
