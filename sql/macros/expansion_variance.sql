-- Variance of a total expanded from a simple random sample, from the sample's sum and its sum of
-- squares. A sample of one gives 0, so the caller must say that the variance is understated.
create or replace macro expansion_variance(population, sampled, total, squares) as (
    case
        when sampled < 2 then 0
        else
            population * (population - sampled) / sampled
            * greatest(squares - total * total / sampled, 0) / (sampled - 1)
    end
);
