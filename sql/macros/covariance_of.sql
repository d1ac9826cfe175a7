-- The sample covariance of n pairs, from their sums; NULL for fewer than two. Rounding is kept from
-- leaving a trace where there is none.
create or replace macro covariance_of(n, sum_x, sum_y, sum_xy) as (
    round(sum_xy - sum_x * sum_y / n, 9) / nullif(n - 1, 0)
);
