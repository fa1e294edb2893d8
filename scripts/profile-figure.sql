-- Prints docs/figures/profile.svg: a flight over a made-up ridge, as minstation_profile gives it.

SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS minstation_raster CASCADE;

-- Twenty equal rows of 50 m cells, which together are far wider than the ceiling. The picture has a pixel for 2.5 m each way.
WITH given (heights) AS (
  VALUES (ARRAY[10, 10, 0, 0, 0, 0, 0, 0, 0, 0, 90, 170, 230, 260, 240, 190, 120, 50, 20, 0, 0, 0, 0, 0, 0, 30, 60, 40,
    0, 0, 0, 0, 0, 0, 50, 100, 110, 110])),
cells AS (SELECT 50 * (n - 1) AS west, height FROM given, unnest(heights) WITH ORDINALITY AS cell (height, n)),
flight AS (
  SELECT p.path FROM given, minstation_profile('SRID=32631;LINESTRING(500030 0,501870 0)'::geometry, ST_SetValues(
    ST_AddBand(ST_MakeEmptyRaster(cardinality(heights), 20, 500000, 500, 50, -50, 0, 0, 32631), '16BSI'::text),
    1, 1, 1, ARRAY(SELECT heights FROM generate_series(1, 20))::float8[])) p),
band AS (
  SELECT x, 60 + max(height) FILTER (WHERE away <= 30) AS floor, max(height + sqrt(120 ^ 2 - away ^ 2)) AS roof
  FROM generate_series(0, 1900, 5) x, cells, greatest(0, west - x, x - west - 50) away WHERE away <= 120 GROUP BY x)
SELECT format($svg$<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 200" font-family="sans-serif" font-size="13">
<rect width="780" height="200" fill="#fff"/>
<g transform="translate(10 180) scale(0.4 -0.4)" stroke-linejoin="round">
<polygon fill="#d5ecd4" points="%s %s"/>
<rect y="-25" width="1900" height="25" fill="#a9cfe8"/>
<polygon fill="#b8a88a" points="0,0 %s 1900,0"/>
<polyline fill="none" stroke="#c0392b" stroke-width="5" points="%s"/>
</g>
<path d="M480 19h22" stroke="#c0392b" stroke-width="2"/><text x="510" y="24">path</text>
<rect x="480" y="32" width="22" height="12" fill="#d5ecd4"/><text x="510" y="43">over altitude, and within ceiling</text>
<path d="M16 20v40" stroke="#333"/><text x="22" y="45">100 m</text>
</svg>$svg$,
  (SELECT string_agg(x || ',' || floor, ' ' ORDER BY x) FROM band),
  (SELECT string_agg(x || ',' || round(roof), ' ' ORDER BY x DESC) FROM band),
  (SELECT string_agg(format('%s,%s %s,%2$s', west, height, west + 50), ' ' ORDER BY west) FROM cells),
  (SELECT string_agg(round(ST_X(geom) - 500000) || ',' || round(ST_Z(geom)), ' ' ORDER BY vertex.path)
   FROM flight, ST_DumpPoints(flight.path) vertex));
