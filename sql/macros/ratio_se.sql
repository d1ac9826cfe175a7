-- Standard error of a ratio of two estimates, by the delta method. Rounding can leave a variance
-- of zero just below it, hence abs.
create or replace macro ratio_se(ratio, divisor, variance, divisor_variance, covariance) as (
    sqrt(abs(variance - 2 * ratio * covariance + ratio * ratio * divisor_variance))
    / nullif(divisor, 0)
);
