-- A warehouse of format 1, as its first release wrote it. This file is frozen: never edit it.
CREATE SCHEMA raw;
CREATE SCHEMA staging;
CREATE SCHEMA meta;
CREATE TABLE meta.format (version INTEGER);
CREATE TABLE meta.settings (kind VARCHAR, name VARCHAR, settings VARCHAR);
CREATE TABLE meta.files (source VARCHAR, file VARCHAR, sha256 VARCHAR, bytes BIGINT, rows BIGINT);
CREATE TABLE meta.rejected (
    source VARCHAR, file VARCHAR, line BIGINT, column_name VARCHAR, value VARCHAR, problem VARCHAR
);
CREATE TABLE meta.excluded (source VARCHAR, reason VARCHAR, n BIGINT);
CREATE TABLE meta.warnings (source VARCHAR, message VARCHAR, public_message VARCHAR);
CREATE TABLE meta.lineage (schema_name VARCHAR, table_name VARCHAR, parent_schema VARCHAR, parent_table VARCHAR);
CREATE TABLE meta.steps (schema_name VARCHAR, table_name VARCHAR, query VARCHAR);
CREATE TABLE meta.runs (run INTEGER, started_at TIMESTAMP, version VARCHAR);
CREATE TABLE meta.builds (kind VARCHAR, name VARCHAR, run INTEGER, fingerprint VARCHAR);
CREATE TABLE meta.outputs (paper VARCHAR, file VARCHAR, sha256 VARCHAR);
CREATE TABLE meta.estimates (
    analysis VARCHAR, table_name VARCHAR, label VARCHAR, year INTEGER, quantity VARCHAR, value DOUBLE
);
CREATE TABLE meta.changes (run INTEGER, kind VARCHAR, name VARCHAR, change VARCHAR, reason VARCHAR);
CREATE TABLE meta.file_changes (
    run INTEGER, source VARCHAR, file VARCHAR, change VARCHAR, rows_before BIGINT, rows_after BIGINT
);
CREATE TABLE meta.row_changes (
    run INTEGER, source VARCHAR, year INTEGER, new_year BOOLEAN, added BIGINT, removed BIGINT, revised BIGINT
);
CREATE TABLE meta.estimate_changes (
    run INTEGER, analysis VARCHAR, table_name VARCHAR, label VARCHAR, year INTEGER, quantity VARCHAR,
    change VARCHAR, old_value DOUBLE, new_value DOUBLE, change_pct DOUBLE
);

CREATE TABLE raw.strata AS SELECT '1' AS stratum, '50' AS area_km2, 'strata.csv' AS _file, 2 AS _line;
CREATE VIEW staging.strata AS SELECT stratum, CAST(area_km2 AS DOUBLE) AS area_km2 FROM raw.strata;
CREATE TABLE main.notes AS SELECT 'mine' AS note;
INSERT INTO meta.format VALUES (1);
INSERT INTO meta.runs VALUES (1, '2026-01-01 00:00:00', '0.1.0+000000000000');
INSERT INTO meta.settings VALUES ('source', 'strata', '{"kind": "strata", "files": ["strata.csv"]}');
INSERT INTO meta.builds VALUES ('source', 'strata', 1, '{"file strata.csv": "00"}');
INSERT INTO meta.files VALUES ('strata', 'strata.csv', '00', 22, 1);
INSERT INTO meta.lineage VALUES ('staging', 'strata', 'raw', 'strata');
