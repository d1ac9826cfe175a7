-- Records of a study that season.toml does not declare, where it declares others.
-- Severity: warning
-- Table: capture_event
-- Column: study
-- Message: season.toml declares no study of this name, so these rows make a study of their own.
-- Mend: Correct the name, or add a [[study]] for it.
select c.* from capture_event as c
semi join study_setting as s on c.site = s.site and c.year = s.year
anti join study_setting as t on c.site = t.site and c.year = t.year and c.study = t.study
qualify
    row_number() over (partition by c.site, c.year, c.study order by c.source_file, c.source_line)
    = 1
