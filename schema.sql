-- The cppgraph database. The views at the end are the interface, and keep their columns from release
-- to release. The tables behind them may change with a migration.
--
-- A segment is the run of a file from one #include to the next. Its facts are stored once, however
-- many units agree on them; a unit is a list of segments and includes; a target is a set of units.
-- An id list is a sequence of runs of consecutive ids. A run is two unsigned LEB128 numbers: how far
-- it starts from the end of the run before (or from 0), zigzag-coded, and its length.
-- The columns of facts are named and ordered as the fields in src/store/model/layouts.ts.
-- Ids count from 1. Indexes stand after the line that says so, since they are built after the rows.

PRAGMA application_id = 0x43505047; -- "CPPG"
PRAGMA user_version = 4;            -- the format version

-- root: the project's root, absolute. version: the cppgraph that scanned. scanned_at: ISO 8601.
-- engine, plan, summary and header_stems serve a rescan; include_edges is a copy of some columns of include.
-- The last two are blobs of integers, as in unit_list.
-- It has a rowid, or SQLite would load a long value whole to compare its key.
CREATE TABLE setting (key TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE target (
  id       INTEGER PRIMARY KEY,
  name     TEXT NOT NULL UNIQUE,
  triple   TEXT NOT NULL,
  compiler TEXT NOT NULL,
  source   TEXT NOT NULL, -- what gave the predefined macros: compiler, profile or dump
  notes    TEXT NOT NULL  -- JSON array: what was refused, dropped or not modelled
);

-- How a target came by its units. A target that was scanned into format 3 or earlier has no row.
CREATE TABLE target_details (
  target_id   INTEGER PRIMARY KEY,
  databases   TEXT NOT NULL, -- JSON array: the paths of its compile databases
  skipped     TEXT NOT NULL, -- JSON array: the entries that were not scanned, each with file and reason
  retargeting TEXT,          -- JSON object: what its entries were written for; null if they are as built
  added       TEXT           -- JSON object: the base and flags of a configuration that `scan --cover` added
);

CREATE TABLE file (
  id         INTEGER PRIMARY KEY,
  path       TEXT NOT NULL,    -- links resolved; relative to the root if inside it, else absolute
  in_root    INTEGER NOT NULL,
  -- The rest is null for a file that no unit could read.
  size       INTEGER,
  hash       TEXT,             -- SHA-1 of its bytes, in hex
  code_lines BLOB,             -- id list: the lines that hold more than blanks and comments; null if only embedded
  guard      TEXT,             -- the macro that guards the whole file, if one does
  once       INTEGER,          -- it has a #pragma once
  stamp      TEXT              -- its inode, size and times; while they hold, a rescan need not read it
);

-- Every identifier that a fact mentions, macro or not.
CREATE TABLE name (id INTEGER PRIMARY KEY, text TEXT NOT NULL);

-- One #define by where it stands, one -D, or one predefined macro.
CREATE TABLE definition (
  id       INTEGER PRIMARY KEY,
  name_id  INTEGER NOT NULL,
  origin   INTEGER NOT NULL, -- 0 source, 1 command-line, 2 builtin
  file_id  INTEGER,          -- these three are null unless the origin is source
  line     INTEGER,
  col      INTEGER,
  params   TEXT,             -- JSON array; null for an object-like macro
  body     TEXT NOT NULL,    -- empty for a built-in that is worked out at each use, such as __LINE__
  is_guard INTEGER NOT NULL,
  mentions TEXT              -- JSON array of the ids of the names in the body, parameters apart
);

-- A use without its place.
CREATE TABLE reference (
  id            INTEGER PRIMARY KEY,
  name_id       INTEGER NOT NULL,
  kind          INTEGER NOT NULL, -- 0 expand, 1 nested, 2 test, 3 undefined, 4 undef, 5 skipped
  definition_id INTEGER,          -- the definition in force, if any
  via_id        INTEGER           -- the definition whose body gave the name, if any
);

-- The references that one written name leads to, or that one condition reads. Every call of a macro
-- leads to much the same ones, so they are stored once and not for each call.
CREATE TABLE shape (
  id            INTEGER PRIMARY KEY,
  reference_ids BLOB NOT NULL -- id list, in the order in which they came
);

-- The same, from the other side; for the shapes of sites only.
CREATE TABLE shape_reference (
  reference_id INTEGER, shape_id INTEGER,
  PRIMARY KEY (reference_id, shape_id)
) WITHOUT ROWID;

-- A place, in the segment's file, where a name is written and leads to uses.
CREATE TABLE place (id INTEGER PRIMARY KEY, segment_id INTEGER, line INTEGER, col INTEGER);

-- The places from first_id to last_id have this shape. No run reaches past the last place.
CREATE TABLE place_run (
  shape_id INTEGER, first_id INTEGER, last_id INTEGER,
  PRIMARY KEY (shape_id, first_id)
) WITHOUT ROWID;

-- A group: the lines that one #if, #elif or #else controls.
CREATE TABLE conditional (
  id         INTEGER PRIMARY KEY,
  file_id    INTEGER NOT NULL,
  line       INTEGER NOT NULL, -- of its directive
  end_line   INTEGER NOT NULL, -- of the #elif, #else or #endif that ends it
  chain_line INTEGER NOT NULL, -- of the #if that opens its chain
  condition  TEXT NOT NULL,    -- the directive, such as "#ifdef X" or "#else"
  is_guard   INTEGER NOT NULL, -- the guard of the whole file
  only_error INTEGER NOT NULL, -- it holds #error directives and nothing else
  body_line  INTEGER NOT NULL  -- the first after its directive, which may be spliced over several
);

-- For a group under the root that some unit skipped: the names in it, with a space between.
CREATE TABLE skipped_names (conditional_id INTEGER PRIMARY KEY, names TEXT NOT NULL);

CREATE TABLE diagnostic (
  id       INTEGER PRIMARY KEY,
  file_id  INTEGER,          -- these three are null for a fault in a -D
  line     INTEGER,
  col      INTEGER,
  severity TEXT NOT NULL,    -- error or warning, after -Werror
  code     TEXT NOT NULL,
  message  TEXT NOT NULL
);

-- One outcome of one include directive.
CREATE TABLE include (
  id          INTEGER PRIMARY KEY,
  file_id     INTEGER NOT NULL,
  line        INTEGER,          -- null for -include, -imacros and stdc-predef.h, which the unit's file gets
  kind        INTEGER NOT NULL, -- 0 #include, 1 #include_next, 2 #import, 3 from the command or compiler,
                                -- 4 #embed or __has_embed, 5 C++20's import of a header
  spelling    TEXT NOT NULL,    -- without its quotes or angle brackets
  angled      INTEGER NOT NULL,
  included_id INTEGER,          -- null if it was not found
  is_system   INTEGER NOT NULL  -- the included file is read as a system header
);

-- One outcome of running a segment. Segments without facts are not stored.
CREATE TABLE segment (
  id                 INTEGER PRIMARY KEY,
  file_id            INTEGER, -- null for the predefined macros and the command line
  definition_list_id INTEGER, -- outcomes mostly differ in other things, and then share this
  hash               INTEGER  -- of its facts, by which a rescan knows it; null once its file has changed
);

CREATE TABLE definition_list (
  definition_id INTEGER, list_id INTEGER,
  PRIMARY KEY (definition_id, list_id)
) WITHOUT ROWID;

-- What became of a group. The groups inside a skipped one are not reached, and have no row.
CREATE TABLE branch (
  conditional_id INTEGER, segment_id INTEGER,
  state    INTEGER NOT NULL, -- 0 its condition was false, 1 taken, 2 an earlier group was taken
  shape_id INTEGER,          -- what its condition read, if anything
  PRIMARY KEY (conditional_id, segment_id)
) WITHOUT ROWID;

CREATE TABLE segment_diagnostic (
  diagnostic_id INTEGER, segment_id INTEGER,
  PRIMARY KEY (diagnostic_id, segment_id)
) WITHOUT ROWID;

-- The body of a definition pasted together the name of a macro that was in force.
CREATE TABLE paste (
  definition_id INTEGER, name_id INTEGER, segment_id INTEGER,
  PRIMARY KEY (definition_id, name_id, segment_id)
) WITHOUT ROWID;

-- A definition replaced one with another body, with no #undef between.
CREATE TABLE redefinition (
  definition_id INTEGER, previous_id INTEGER, segment_id INTEGER,
  PRIMARY KEY (definition_id, previous_id, segment_id)
) WITHOUT ROWID;

-- A macro of a unit's own file that the unit never used: what gcc -Wunused-macros warns of.
CREATE TABLE unused_in_unit (
  definition_id INTEGER, segment_id INTEGER,
  PRIMARY KEY (definition_id, segment_id)
) WITHOUT ROWID;

-- A header that the segment sought without including it, as __has_include does. Its spelling is a name.
CREATE TABLE header_test (
  name_id INTEGER, segment_id INTEGER,
  PRIMARY KEY (name_id, segment_id)
) WITHOUT ROWID;

-- What searches for headers found in a folder. A rescan redoes the units that would now find otherwise.
CREATE TABLE folder (
  path     TEXT NOT NULL UNIQUE, -- absolute, as it was spelled
  stamp    TEXT,                 -- as for a file; empty if there was no such folder
  real     TEXT,
  volatile TEXT NOT NULL,        -- JSON pairs of name and outcome, for links and the like, which no stamp covers
  absent   TEXT NOT NULL,        -- names, with a slash between
  plain    TEXT NOT NULL         -- the same, of regular files
);

-- Commands and options are nearly alike from unit to unit, so they are stored as lists of pieces.
CREATE TABLE piece (id INTEGER PRIMARY KEY, text TEXT NOT NULL);

-- What a compiler knows for one language and set of options.
CREATE TABLE profile (id INTEGER PRIMARY KEY, json TEXT NOT NULL);

CREATE TABLE unit (
  id          INTEGER PRIMARY KEY,
  target_id   INTEGER NOT NULL,
  file_id     INTEGER NOT NULL,
  language    TEXT NOT NULL,
  complete    INTEGER NOT NULL,
  profile_id  INTEGER NOT NULL,
  command     TEXT NOT NULL, -- JSON array of pieces, to be joined with spaces
  options     TEXT NOT NULL, -- JSON array of pieces, to be joined with commas into a JSON object
  key         TEXT NOT NULL, -- a hash of its target, command, options and compiler
  checkpoint  TEXT,          -- JSON: which part of its lists each #include of its file gave; a rescan may keep those
  object      TEXT           -- the file that it writes, from its directory; null if scanned into format 3 or earlier
);

-- The segments, and the includes, of each unit in the order of reading. A unit's list is cut into
-- sublists ("passages" in the columns' names), most of which like units share. Each blob is an array of 32-bit little-endian integers:
-- unit U has the sublists from unit_passages[unit_starts[U]] up to that of U + 1, and so on.
CREATE TABLE unit_list (
  kind           TEXT PRIMARY KEY, -- segment or include
  unit_starts    BLOB NOT NULL,
  unit_passages  BLOB NOT NULL,
  passage_starts BLOB NOT NULL,
  passage_ids    BLOB NOT NULL
);

-- The unions of the units' lists, for each target.
CREATE TABLE target_segment (
  segment_id INTEGER, target_id INTEGER,
  PRIMARY KEY (segment_id, target_id)
) WITHOUT ROWID;

CREATE TABLE target_include (
  include_id INTEGER, target_id INTEGER,
  PRIMARY KEY (include_id, target_id)
) WITHOUT ROWID;

-- Indexes

CREATE UNIQUE INDEX file_by_path ON file (path);
CREATE UNIQUE INDEX name_by_text ON name (text);
CREATE INDEX definition_by_name ON definition (name_id);
CREATE INDEX reference_by_name ON reference (name_id);
CREATE INDEX conditional_by_file ON conditional (file_id, line);
CREATE INDEX include_by_file ON include (file_id);
CREATE INDEX include_by_included ON include (included_id);
CREATE INDEX segment_by_definitions ON segment (definition_list_id);
CREATE INDEX segment_by_hash ON segment (hash);
CREATE INDEX shape_by_references ON shape (reference_ids);
CREATE INDEX diagnostic_by_place ON diagnostic (file_id, line);
CREATE INDEX unit_by_file ON unit (file_id, target_id, language, complete);

-- Views for cppgraph's own queries, which are no part of the interface. CROSS JOIN fixes the order of
-- a join to the one that the keys above serve.

CREATE VIEW site AS
SELECT r.shape_id, p.segment_id, p.line, p.col
FROM place_run r CROSS JOIN place p ON p.id BETWEEN r.first_id AND r.last_id;

CREATE VIEW segment_definition AS
SELECT l.definition_id, s.id AS segment_id
FROM definition_list l CROSS JOIN segment s ON s.definition_list_id = l.list_id;

-- The files that some unit reads. After a rescan, rows that nothing refers to may linger for a time.
CREATE VIEW file_in_use AS
SELECT * FROM file f
WHERE EXISTS (SELECT 1 FROM include i CROSS JOIN target_include ON include_id = i.id WHERE i.included_id = f.id)
   OR EXISTS (SELECT 1 FROM unit WHERE file_id = f.id);

-- Views of the interface. None repeats a row.

CREATE VIEW units AS
SELECT DISTINCT
  t.name AS target, f.path AS file, iif(u.complete, 'complete', 'incomplete') AS status,
  (SELECT group_concat(p.text, ' ') FROM json_each(u.command) j CROSS JOIN piece p ON p.id = j.value) AS command,
  u.language,
  (SELECT json_extract(group_concat(p.text, ','), '$.directory')
   FROM json_each(u.options) j CROSS JOIN piece p ON p.id = j.value) AS directory,
  u.object
FROM unit u JOIN target t ON t.id = u.target_id JOIN file f ON f.id = u.file_id;

CREATE VIEW includes AS
SELECT DISTINCT t.name AS target, f.path AS file, i.line, i.spelling, included.path AS included
FROM include i
JOIN file f ON f.id = i.file_id
JOIN target_include ti ON ti.include_id = i.id
JOIN target t ON t.id = ti.target_id
LEFT JOIN file included ON included.id = i.included_id;

CREATE VIEW definitions AS
SELECT DISTINCT
  t.name AS target, n.text AS name,
  CASE d.origin WHEN 0 THEN 'source' WHEN 1 THEN 'command-line' ELSE 'builtin' END AS origin,
  f.path AS file, d.line, d.params, d.body
FROM name n
JOIN definition d ON d.name_id = n.id
LEFT JOIN file f ON f.id = d.file_id
CROSS JOIN segment_definition sd ON sd.definition_id = d.id
CROSS JOIN target_segment ts ON ts.segment_id = sd.segment_id
CROSS JOIN target t ON t.id = ts.target_id;

-- def_file is null only where the name was not defined; a definition outside any file has
-- '<command-line>' or '<built-in>'.
CREATE VIEW uses AS
SELECT DISTINCT
  t.name AS target, n.text AS name,
  CASE r.kind WHEN 0 THEN 'expand' WHEN 1 THEN 'nested' WHEN 2 THEN 'test'
              WHEN 3 THEN 'undefined' WHEN 4 THEN 'undef' ELSE 'skipped' END AS kind,
  f.path AS file, s.line, s.col, via_name.text AS via,
  CASE d.origin WHEN 0 THEN def_file.path WHEN 1 THEN '<command-line>' WHEN 2 THEN '<built-in>' END AS def_file,
  d.line AS def_line
FROM name n
JOIN reference r ON r.name_id = n.id
LEFT JOIN definition d ON d.id = r.definition_id
LEFT JOIN file def_file ON def_file.id = d.file_id
LEFT JOIN definition via ON via.id = r.via_id
LEFT JOIN name via_name ON via_name.id = via.name_id
CROSS JOIN shape_reference sr ON sr.reference_id = r.id
CROSS JOIN site s ON s.shape_id = sr.shape_id
CROSS JOIN segment g ON g.id = s.segment_id
CROSS JOIN file f ON f.id = g.file_id
CROSS JOIN target_segment ts ON ts.segment_id = g.id
CROSS JOIN target t ON t.id = ts.target_id;

CREATE VIEW macro_edges AS
SELECT t.name AS target, n.text AS name, other.text AS refers_to
FROM name n
JOIN definition d ON d.name_id = n.id
CROSS JOIN json_each(d.mentions) j
CROSS JOIN name other ON other.id = j.value
CROSS JOIN target t
WHERE EXISTS (SELECT 1 FROM definition o
              CROSS JOIN segment_definition sd ON sd.definition_id = o.id
              CROSS JOIN target_segment ts ON ts.segment_id = sd.segment_id AND ts.target_id = t.id
              WHERE o.name_id = other.id)
  AND EXISTS (SELECT 1 FROM segment_definition sd
              CROSS JOIN target_segment ts ON ts.segment_id = sd.segment_id AND ts.target_id = t.id
              WHERE sd.definition_id = d.id)
UNION
SELECT t.name, n.text, other.text
FROM paste p
JOIN definition d ON d.id = p.definition_id
JOIN name n ON n.id = d.name_id
JOIN name other ON other.id = p.name_id
CROSS JOIN target_segment ts ON ts.segment_id = p.segment_id
CROSS JOIN target t ON t.id = ts.target_id;

-- A region runs from its directive to the one that ends it. Where a target's units disagree it has two rows.
CREATE VIEW regions AS
SELECT DISTINCT t.name AS target, f.path AS file, c.line AS start_line, c.end_line, c.condition, b.state = 1 AS active
FROM file f
JOIN conditional c ON c.file_id = f.id
CROSS JOIN branch b ON b.conditional_id = c.id
CROSS JOIN target_segment ts ON ts.segment_id = b.segment_id
CROSS JOIN target t ON t.id = ts.target_id;

CREATE VIEW diagnostics AS
SELECT DISTINCT t.name AS target, f.path AS file, d.line, d.severity, d.code, d.message
FROM diagnostic d
LEFT JOIN file f ON f.id = d.file_id
CROSS JOIN segment_diagnostic sd ON sd.diagnostic_id = d.id
CROSS JOIN target_segment ts ON ts.segment_id = sd.segment_id
CROSS JOIN target t ON t.id = ts.target_id;
