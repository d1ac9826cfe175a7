-- A 95% limit of a share by Wilson's score, at the sample size that would give its SE. A share of
-- 0 or 1 has no SE to go by, and takes the size of its sample. `side` is -1 or 1.
create or replace macro wilson_at(share, z2_over_n, side) as (
    (share + z2_over_n / 2 + side * sqrt(z2_over_n * (share * (1 - share) + z2_over_n / 4)))
    / (1 + z2_over_n)
);

create or replace macro wilson_limit(share, se, sampled, side) as round(wilson_at(
    share, pow(1.959964, 2) * coalesce(se * se / nullif(share * (1 - share), 0), 1 / sampled), side
), 12);
