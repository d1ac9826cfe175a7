-- Standard error of a proportion in a simple random sample; NULL for a sample of one.
create or replace macro proportion_se(hits, sampled) as (
    case when sampled > 1 then sqrt(hits / sampled * (1 - hits / sampled) / (sampled - 1)) end
);
