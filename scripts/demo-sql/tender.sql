-- The best docks on Salamis for a budget, from the sample plots. The shore of the main bay counts for more.

CREATE TABLE plots (number serial, name text, longitude float8, latitude float8, price float8);
\copy plots (name, longitude, latitude, price) FROM 'data/plots.csv' (FORMAT csv, HEADER)

CREATE TABLE tenders AS
SELECT choice.*, minstation_report(survey, prices, budget, NULL, bay, weights, names => names, title => 'Docks for Salamis') AS report
FROM islands,
  (SELECT ST_Collect(geom) AS land FROM neighbours) near,
  (SELECT array_agg(ST_Point(longitude, latitude, 4326) ORDER BY number) AS sites,
     array_agg(price ORDER BY number) AS prices, array_agg(name ORDER BY number) AS names
   FROM plots) offer,
  (SELECT 6000 AS budget, ARRAY[ST_Buffer('POINT(23.485 37.957)'::geography, 1600)::geometry] AS bay, ARRAY[3] AS weights) wish,
  minstation_survey(geom, 12000, 500, sites, standoff => 100, land => land,
    airspeed => 15, winds => ARRAY[[6, NULL]], turnaround => '30 min') survey,
  minstation_choose(survey, prices, budget, NULL, bay, weights) choice
WHERE name = 'Salamis';

SELECT 'salamis-report' AS tender, cardinality(chosen) AS docks, cost, (solution).optimal,
  floor(1000 * watched) / 10 AS "watched, %"
FROM tenders;
