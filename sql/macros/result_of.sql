-- What every estimator's result has in common, under the name of its method; NULL for no result.
create or replace macro result_of(its_method, fit) as case
    when fit is not null then struct_pack(
        method := its_method,
        estimate := fit['estimate'],
        se := fit['se'],
        ci_low := fit['ci_low'],
        ci_high := fit['ci_high'],
        caveats := fit['caveats']
    )
end;
