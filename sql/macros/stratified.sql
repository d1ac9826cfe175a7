-- The stratified estimator of a share and its fish, for ages, sexes and hatchery marks alike.
-- A stratum has a total N with variance V, and a share p with variance v. The fish are sum(N p),
-- with variance sum(N^2 v + p^2 V - v V) (Goodman 1960).
create or replace macro at_least_zero(x) as ((x + abs(x)) / 2); -- unlike greatest, it keeps a NULL

create or replace macro goodman(total, total_variance, share, share_variance) as at_least_zero(
    total * total * share_variance + (share * share - share_variance) * total_variance
);

-- A stratum's weight. `whole` is the total of all the strata, and `counted` also has the fish that
-- they leave out. `cancels` is the part of the strata's variances that cancels in their sum. A
-- share's variance is p (1 - p) times `factor`.
create or replace macro stratum_weight(
    n_total, v_total, n_whole, v_whole, v_cancels, n_counted, n, multiplier
) as struct_pack(
    total := n_total::double,
    variance := v_total::double,
    whole := n_whole::double,
    whole_variance := v_whole::double,
    cancels := v_cancels::double,
    counted := n_counted::double,
    sampled := n::bigint,
    factor := multiplier::double
);

-- The weight of a pooled sample: one stratum, of no known size.
create or replace macro pooled_weight(n) as stratum_weight(
    1, 0, 1, 0, 0, null, n, 1 / nullif(n - 1, 0)
);

create or replace macro share_in(weight, hits) as struct_pack(
    p := hits / weight['sampled'],
    v := hits / weight['sampled'] * (1 - hits / weight['sampled']) * weight['factor']
);

-- An aggregate over the strata; those where the share is zero may be absent. The overall share is
-- a ratio, so the totals' variance enters it by each stratum's departure from that share.
create or replace macro stratified(weight, share) as struct_pack(
    fish := sum(weight['total'] * share['p']),
    variance := sum(goodman(weight['total'], weight['variance'], share['p'], share['v'])),
    covariance := sum(weight['variance'] * share['p']),
    whole := nullif(min(weight['whole']), 0),
    whole_variance := min(weight['whole_variance']),
    cancels := min(weight['cancels']),
    counted := min(weight['counted'])
);

create or replace macro share_of(sums) as if(
    sums['fish'] > sums['whole'], 1, sums['fish'] / sums['whole']
);

create or replace macro share_se(sums) as ratio_se(
    sums['fish'] / sums['whole'], sums['whole'], sums['variance'], sums['whole_variance'],
    sums['covariance']
);

-- The part of a total that the strata stand for, and the fish of the share in that part.
create or replace macro part_sampled(sums) as coalesce(
    sums['whole'] / nullif(sums['counted'], 0), 1
);

create or replace macro fish_of(sums, total) as (total * part_sampled(sums) * share_of(sums));

-- A total other than the strata's own is an independent estimate, and exact if it has no SE.
create or replace macro fish_se(sums, total, total_se) as case
    when abs(total - sums['counted']) < 1e-6
        then sqrt(at_least_zero(
            sums['variance'] - pow(share_of(sums), 2) * sums['cancels'] * part_sampled(sums)
        ))
    else part_sampled(sums) * sqrt(goodman(
        total, coalesce(total_se * total_se, 0), sums['fish'] / sums['whole'],
        pow(share_se(sums), 2)
    ))
end;
