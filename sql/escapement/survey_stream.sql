-- The peak count of each surveyed stream, and its escapement by area under the curve, with its
-- status. The method is in survey_curve.
-- Grain: site, year, species, stream.
select
    survey_curve.* exclude (first_live, last_live, longest_gap, is_peak, efficiency_given),
    status_of(caveat) as status,
    note_of(caveat) as note
from survey_curve
left join survey_caveat as caveat
    on
        survey_curve.site = caveat.site and survey_curve.year = caveat.year
        and survey_curve.species = caveat.species
        and coalesce(survey_curve.stream, 'surveys') = caveat.study
group by all
