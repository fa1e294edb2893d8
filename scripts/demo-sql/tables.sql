-- What the command's reader fills. `option` is FILE, OBSTACLES or AIRSPACE.
CREATE TABLE features (option text, layer int, geom geometry);
CREATE TABLE systems (option text, layer int, auth_name text, auth_srid int, srtext text, proj4text text);

-- What is to be planned, and the plans. Each row becomes files with its name.
CREATE TABLE coasts (name text, geom geometry, range float8, sight float8, neighbours geometry, is_flown boolean);
