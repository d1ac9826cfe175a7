-- Format 1: the records of a season.

create table season (
    site varchar not null,
    year integer not null,
    name varchar not null,
    species varchar not null,
    start_date date not null,
    end_date date not null check (end_date >= start_date),
    simulated boolean not null,
    declared boolean not null,
    settings json not null,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (site, year)
);
comment on table season is 'A site''s year of field work, with the decisions in its season.toml.';
comment on column season.site is 'Site key: lower case, digits and hyphens.';
comment on column season.year is 'Year of the season.';
comment on column season.name is 'Name of the site as the report prints it.';
comment on column season.species is 'The target species.';
comment on column season.start_date is 'First day of the season.';
comment on column season.end_date is 'Last day of the season.';
comment on column season.simulated is 'True where the records come from a simulation.';
comment on column season.declared is
'True where a season.toml gave the settings; false where they are defaults.';
comment on column season.settings is 'Every setting of season.toml, with the defaults filled in.';
comment on column season.source_file is 'File the row came from, relative to its season folder.';
comment on column season.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column season.source_line is 'Line of the file, or row of the sheet, counted from 1.';
comment on column season.load_id is 'The load that stored the row; see meta.load.';
comment on column season.row_id is 'Number of the row within its load and table.';

create table weir_daily (
    site varchar not null,
    year integer not null,
    date date not null,
    end_date date check (end_date >= date),
    species varchar not null,
    stage varchar not null check (stage in ('adult', 'jack')),
    count_type varchar not null check (
        count_type in ('counted', 'estimated', 'downstream', 'carcass', 'mortality', 'not_counted')
    ),
    count double check (count >= 0),
    marked integer check (marked >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    check (marked <= count),
    primary key (load_id, row_id)
);
comment on table weir_daily is
'A count of one species at a weir on one day. Rows for the same day add up.';
comment on column weir_daily.site is 'Site key: lower case, digits and hyphens.';
comment on column weir_daily.year is 'Year of the season.';
comment on column weir_daily.date is 'Day of the count; the first day, for a tally over several.';
comment on column weir_daily.end_date is 'Last day of a tally over several days; otherwise NULL.';
comment on column weir_daily.species is 'Lower-case common name, such as sockeye.';
comment on column weir_daily.stage is 'adult or jack.';
comment on column weir_daily.count_type is
'counted and estimated are passage; downstream, carcass, mortality and not_counted are not.';
comment on column weir_daily.count is
'Fish; whole unless estimated, and NULL where nobody counted.';
comment on column weir_daily.marked is 'Fish of the count that were given a mark.';
comment on column weir_daily.comment is 'The crew''s remark.';
comment on column weir_daily.source_file is
'File the row came from, relative to its season folder.';
comment on column weir_daily.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column weir_daily.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column weir_daily.load_id is 'The load that stored the row; see meta.load.';
comment on column weir_daily.row_id is 'Number of the row within its load and table.';

create table capture_event (
    site varchar not null,
    year integer not null,
    study varchar not null,
    species varchar not null,
    layout varchar not null check (layout in ('fish', 'history', 'tally')),
    event varchar,
    date date,
    end_date date check (end_date >= date),
    phase varchar check (phase in ('marking', 'recovery')),
    tag varchar,
    tag_lost boolean not null default false,
    fate varchar not null check (fate in ('released', 'dead')),
    marks_carried varchar,
    mark_given varchar,
    history varchar check (regexp_full_match(history, '[012]+')),
    sex varchar not null check (sex in ('male', 'female', 'unknown')),
    length_mm double check (length_mm > 0),
    n_fish integer not null default 1 check (n_fish >= 0),
    stratum varchar,
    marked integer check (marked >= 0),
    examined integer check (examined >= 0),
    recaptured integer check (recaptured >= 0),
    earlier_marks integer check (earlier_marks >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table capture_event is
'Fish handled in a mark-recapture study: a fish, a capture history or a published tally.';
comment on column capture_event.site is 'Site key: lower case, digits and hyphens.';
comment on column capture_event.year is 'Year of the season.';
comment on column capture_event.study is 'Study the row belongs to.';
comment on column capture_event.species is 'Lower-case common name, such as sockeye.';
comment on column capture_event.layout is
'fish at one event, a history, or a tally in marked, examined, recaptured and earlier_marks.';
comment on column capture_event.event is
'Label of the sampling event or trip; where NULL, the date is the event.';
comment on column capture_event.date is
'Day of the event; the first day of a marking stratum or trip.';
comment on column capture_event.end_date is 'Last day of a marking stratum or trip.';
comment on column capture_event.phase is
'marking or recovery in a two-sample study; first or second day of a two-day trip.';
comment on column capture_event.tag is 'Tag number, as text.';
comment on column capture_event.tag_lost is 'True for a fish known to be marked whose tag is gone.';
comment on column capture_event.fate is 'released, or dead for a carcass or a loss on capture.';
comment on column capture_event.marks_carried is
'Batch marks or punches the fish arrived with, joined by +; or the word unreadable.';
comment on column capture_event.mark_given is 'Batch mark or punch given at this event.';
comment on column capture_event.history is
'A digit per event: 0 not caught, 1 caught and released, 2 caught and not released.';
comment on column capture_event.sex is 'male, female or unknown.';
comment on column capture_event.length_mm is 'Length in millimetres; the mean, for a tally.';
comment on column capture_event.n_fish is
'Fish that the row stands for: 1, or the size of a tally.';
comment on column capture_event.stratum is
'In a tally, the marking stratum or earlier trip that the marks came from.';
comment on column capture_event.marked is
'In a tally, fish given a mark; on a trip, those of its first day.';
comment on column capture_event.examined is
'In a tally, fish examined for marks, the marked among them; on a trip, those of its second day.';
comment on column capture_event.recaptured is
'In a tally, examined fish that had a mark; on a trip, a mark from its first day.';
comment on column capture_event.earlier_marks is
'In a tally of a trip, distinct fish that carried a mark from an earlier trip.';
comment on column capture_event.comment is 'The crew''s remark.';
comment on column capture_event.source_file is
'File the row came from, relative to its season folder.';
comment on column capture_event.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column capture_event.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column capture_event.load_id is 'The load that stored the row; see meta.load.';
comment on column capture_event.row_id is 'Number of the row within its load and table.';

create table interview (
    site varchar not null,
    year integer not null,
    party integer not null,
    date date not null,
    end_date date check (end_date >= date),
    fishery varchar,
    gear varchar,
    interviewed boolean not null,
    n_parties integer not null default 1 check (n_parties >= 0),
    hours double check (hours >= 0),
    species varchar not null,
    harvest integer check (harvest >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table interview is
'One species in the catch of a fishing party or net set, interviewed or missed.';
comment on column interview.site is 'Site key: lower case, digits and hyphens.';
comment on column interview.year is 'Year of the season.';
comment on column interview.party is
'Number of the party within its season, shared by its rows for each species.';
comment on column interview.date is 'Day fished; the first day, for a tally over several.';
comment on column interview.end_date is 'Last day of a tally over several days; otherwise NULL.';
comment on column interview.fishery is 'Fishery, such as subsistence or sport.';
comment on column interview.gear is
'Gear; NULL where unknown, and joined by + where a party used two.';
comment on column interview.interviewed is 'False for a party that was seen and missed.';
comment on column interview.n_parties is
'Parties that the row stands for: 1, or the size of a tally.';
comment on column interview.hours is 'Hours fished; the total, for a tally.';
comment on column interview.species is 'Lower-case common name, such as sockeye.';
comment on column interview.harvest is 'Fish kept; the total, for a tally; NULL where unknown.';
comment on column interview.comment is 'The crew''s remark.';
comment on column interview.source_file is 'File the row came from, relative to its season folder.';
comment on column interview.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column interview.source_line is 'Line of the file, or row of the sheet, counted from 1.';
comment on column interview.load_id is 'The load that stored the row; see meta.load.';
comment on column interview.row_id is 'Number of the row within its load and table.';

create table asl_sample (
    site varchar not null,
    year integer not null,
    date date,
    species varchar not null,
    source varchar not null check (source in ('escapement', 'harvest')),
    sex varchar not null check (sex in ('male', 'female', 'unknown')),
    age varchar check (regexp_full_match(age, '[0-9][.][0-9]')),
    age_error varchar,
    length_mm double check (length_mm > 0),
    length_sd double check (length_sd >= 0),
    length_type varchar not null check (
        length_type in (
            'mid-eye to fork',
            'fork',
            'post-orbital to hypural',
            'mid-eye to hypural',
            'total',
            'unknown'
        )
    ),
    card varchar,
    fish_number varchar,
    fish_id varchar,
    n_fish integer not null default 1 check (n_fish >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table asl_sample is 'A fish sampled for age, sex and length, or a tally of alike fish.';
comment on column asl_sample.site is 'Site key: lower case, digits and hyphens.';
comment on column asl_sample.year is 'Year of the season.';
comment on column asl_sample.date is 'Day sampled.';
comment on column asl_sample.species is 'Lower-case common name, such as sockeye.';
comment on column asl_sample.source is 'Where the fish was sampled: escapement or harvest.';
comment on column asl_sample.sex is 'male, female or unknown.';
comment on column asl_sample.age is 'European age, such as 1.3; NULL where unaged.';
comment on column asl_sample.age_error is
'Why the scale gave no whole age, in the lab''s code or words.';
comment on column asl_sample.length_mm is 'Length in millimetres; the mean, for a tally.';
comment on column asl_sample.length_sd is 'Standard deviation of the lengths in a tally.';
comment on column asl_sample.length_type is 'How the length was measured.';
comment on column asl_sample.card is 'Scale card.';
comment on column asl_sample.fish_number is 'Number of the fish on its card.';
comment on column asl_sample.fish_id is 'Identifier of the fish, where the project gives one.';
comment on column asl_sample.n_fish is 'Fish that the row stands for: 1, or the size of a tally.';
comment on column asl_sample.comment is 'The crew''s remark.';
comment on column asl_sample.source_file is
'File the row came from, relative to its season folder.';
comment on column asl_sample.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column asl_sample.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column asl_sample.load_id is 'The load that stored the row; see meta.load.';
comment on column asl_sample.row_id is 'Number of the row within its load and table.';

create table otolith (
    site varchar not null,
    year integer not null,
    date date not null,
    species varchar not null,
    source varchar not null check (source in ('harvest', 'escapement', 'unknown')),
    sample_id varchar,
    specimen varchar,
    marked boolean,
    mark_id varchar,
    brood_year integer,
    n_fish integer not null default 1 check (n_fish >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table otolith is
'An otolith examined for a hatchery mark, or a tally of alike otoliths.';
comment on column otolith.site is 'Site key: lower case, digits and hyphens.';
comment on column otolith.year is 'Year of the season.';
comment on column otolith.date is 'Day sampled.';
comment on column otolith.species is 'Lower-case common name, such as sockeye.';
comment on column otolith.source is 'Where the fish was sampled: harvest, escapement or unknown.';
comment on column otolith.sample_id is 'Sample that the otolith belongs to.';
comment on column otolith.specimen is 'Number of the otolith within its sample.';
comment on column otolith.marked is 'True for a hatchery mark, false for none, NULL where unread.';
comment on column otolith.mark_id is 'The lab''s name for the mark.';
comment on column otolith.brood_year is 'Brood year of the mark.';
comment on column otolith.n_fish is 'Fish that the row stands for: 1, or the size of a tally.';
comment on column otolith.comment is 'The crew''s remark.';
comment on column otolith.source_file is 'File the row came from, relative to its season folder.';
comment on column otolith.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column otolith.source_line is 'Line of the file, or row of the sheet, counted from 1.';
comment on column otolith.load_id is 'The load that stored the row; see meta.load.';
comment on column otolith.row_id is 'Number of the row within its load and table.';

create table fishery_day (
    site varchar not null,
    year integer not null,
    date date not null,
    sampled boolean not null,
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table fishery_day is 'A day on which the fishery was open.';
comment on column fishery_day.site is 'Site key: lower case, digits and hyphens.';
comment on column fishery_day.year is 'Year of the season.';
comment on column fishery_day.date is 'The open day.';
comment on column fishery_day.sampled is 'True where the crew counted the parties that day.';
comment on column fishery_day.comment is 'The crew''s remark.';
comment on column fishery_day.source_file is
'File the row came from, relative to its season folder.';
comment on column fishery_day.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column fishery_day.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column fishery_day.load_id is 'The load that stored the row; see meta.load.';
comment on column fishery_day.row_id is 'Number of the row within its load and table.';

create table visual_survey (
    site varchar not null,
    year integer not null,
    date date not null,
    species varchar not null,
    stream varchar,
    stream_name varchar,
    observer varchar,
    survey_type varchar,
    live double check (live >= 0),
    dead double check (dead >= 0),
    study_area double check (study_area >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table visual_survey is 'One observer''s count of spawners on one survey.';
comment on column visual_survey.site is 'Site key: lower case, digits and hyphens.';
comment on column visual_survey.year is 'Year of the season.';
comment on column visual_survey.date is 'Day of the survey.';
comment on column visual_survey.species is 'Lower-case common name, such as sockeye.';
comment on column visual_survey.stream is
'Identifier of the stream or lake; NULL for the site as a whole.';
comment on column visual_survey.stream_name is 'Name of the stream, which others may share.';
comment on column visual_survey.observer is 'Who counted.';
comment on column visual_survey.survey_type is 'How they travelled, such as foot or aerial.';
comment on column visual_survey.live is
'Live fish in the whole stream or lake; NULL where not counted.';
comment on column visual_survey.dead is 'Dead fish; NULL where not counted.';
comment on column visual_survey.study_area is 'Live fish inside the mark-recapture study area.';
comment on column visual_survey.comment is 'The crew''s remark.';
comment on column visual_survey.source_file is
'File the row came from, relative to its season folder.';
comment on column visual_survey.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column visual_survey.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column visual_survey.load_id is 'The load that stored the row; see meta.load.';
comment on column visual_survey.row_id is 'Number of the row within its load and table.';

create table water_daily (
    site varchar not null,
    year integer not null,
    date date not null,
    depth_m double,
    temperature_c double,
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table water_daily is 'A reading of the water at the weir.';
comment on column water_daily.site is 'Site key: lower case, digits and hyphens.';
comment on column water_daily.year is 'Year of the season.';
comment on column water_daily.date is 'Day of the reading.';
comment on column water_daily.depth_m is 'Depth at the gauge in metres.';
comment on column water_daily.temperature_c is 'Water temperature in degrees Celsius.';
comment on column water_daily.comment is 'The crew''s remark.';
comment on column water_daily.source_file is
'File the row came from, relative to its season folder.';
comment on column water_daily.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column water_daily.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column water_daily.load_id is 'The load that stored the row; see meta.load.';
comment on column water_daily.row_id is 'Number of the row within its load and table.';

create table annual_record (
    site varchar not null,
    year integer not null,
    species varchar not null,
    quantity varchar not null,
    method varchar,
    age varchar check (regexp_full_match(age, '[0-9][.][0-9]')),
    brood_year integer,
    start_date date,
    end_date date check (end_date >= start_date),
    value double check (value >= 0),
    se double check (se >= 0),
    cv double check (cv >= 0),
    ci_low double,
    ci_high double,
    note varchar,
    citation varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table annual_record is
'A published figure or note for which the warehouse has no field records.';
comment on column annual_record.site is 'Site key: lower case, digits and hyphens.';
comment on column annual_record.year is 'Year of the season.';
comment on column annual_record.species is 'Lower-case common name, such as sockeye.';
comment on column annual_record.quantity is
'What the figure is, such as escapement, harvest or age_proportion.';
comment on column annual_record.method is 'How it was estimated, in the publication''s words.';
comment on column annual_record.age is 'European age that the figure is for.';
comment on column annual_record.brood_year is 'Brood year that the figure is for.';
comment on column annual_record.start_date is
'First day, for a figure that covers part of the year.';
comment on column annual_record.end_date is 'Last day, for a figure that covers part of the year.';
comment on column annual_record.value is 'The figure; NULL for a note.';
comment on column annual_record.se is 'Its standard error.';
comment on column annual_record.cv is 'Its coefficient of variation, as a proportion.';
comment on column annual_record.ci_low is 'Lower limit of its 95% interval.';
comment on column annual_record.ci_high is 'Upper limit of its 95% interval.';
comment on column annual_record.note is 'A footnote, or the words of a management action.';
comment on column annual_record.citation is 'Where it was published.';
comment on column annual_record.source_file is
'File the row came from, relative to its season folder.';
comment on column annual_record.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column annual_record.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column annual_record.load_id is 'The load that stored the row; see meta.load.';
comment on column annual_record.row_id is 'Number of the row within its load and table.';

create table correction (
    site varchar not null,
    year integer not null,
    action varchar not null check (action in ('set', 'drop', 'waive')),
    file varchar,
    sheet varchar,
    line integer,
    column_name varchar,
    old_value varchar,
    new_value varchar,
    check_name varchar,
    reason varchar not null,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table correction is
'A correction to a field file, or a waiver of a finding, with its reason.';
comment on column correction.site is 'Site key: lower case, digits and hyphens.';
comment on column correction.year is 'Year of the season.';
comment on column correction.action is
'set changes a cell, drop leaves a line out, waive accepts a warning.';
comment on column correction.file is 'File that it applies to.';
comment on column correction.sheet is 'Worksheet that it applies to.';
comment on column correction.line is 'Line that it applies to.';
comment on column correction.column_name is 'Header of the cell.';
comment on column correction.old_value is 'What the raw file holds.';
comment on column correction.new_value is 'What was loaded instead.';
comment on column correction.check_name is 'The check that a waiver is for.';
comment on column correction.reason is 'Why.';
comment on column correction.source_file is
'File the row came from, relative to its season folder.';
comment on column correction.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column correction.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column correction.load_id is 'The load that stored the row; see meta.load.';
comment on column correction.row_id is 'Number of the row within its load and table.';
