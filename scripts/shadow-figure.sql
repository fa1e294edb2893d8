-- Prints docs/figures/shadow.svg: one dock's sorties and its radio shadow, from the tables of docs/radio.md.

-- All is in metres from the dock, and the picture has a pixel for 15 of them. The shadow is what minstation_link finds lost
-- of a flight at 60 m that sweeps the picture, row by row.
WITH dock AS (
  SELECT ST_Transform(station, 32634) AS station, ST_Transform(sorties, 32634) AS sorties, ST_Transform(shore, 32634) AS shore,
    ST_Transform(ST_Union(coast, (SELECT ST_Union(geom) FROM neighbours)), 32634) AS land, terrain
  FROM steep, surveys, minstation_reaches(survey) WHERE limits LIKE '%link' AND site = 38),
sweep AS (
  SELECT ST_MakeLine(ST_Force3D(station, 60), ST_MakeLine(ST_Translate(ST_Force3D(station, 60), x, y) ORDER BY y, x * turn)) AS path
  FROM dock, generate_series(-3300, 3300, 30) y, unnest(ARRAY[-4200, 6600]) x, power(-1, y / 30) turn GROUP BY station),
shadow AS (
  SELECT ST_Collect(ST_Force2D(geom)) AS geom FROM dock, sweep, minstation_link(sweep.path, terrain), ST_DumpSegments(lost)
  WHERE ST_YMax(geom) - ST_YMin(geom) < 0.01),
drawn AS (
  SELECT name, ST_AsSVG(ST_Simplify(ST_ClipByBox2D(ST_Translate(layer.geom, -ST_X(station), -ST_Y(station)),
    ST_MakeEnvelope(-4300, -3400, 6700, 3400)), 5), 1, 0) AS path
  FROM dock, shadow, LATERAL (VALUES ('shadow', shadow.geom), ('land', land), ('reach', shore), ('sorties', sorties)) layer (name, geom))
SELECT format($svg$<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 470" font-family="sans-serif" font-size="13">
<rect width="720" height="440" fill="#dcecf7"/>
<g transform="translate(280 220) scale(0.0667)" fill="none" stroke-linejoin="round">
<path stroke="#8b98a8" stroke-width="32" d="%s"/>
<path fill="#e9e0c9" d="%s"/>
<path stroke="#2e8b57" stroke-width="50" d="%s"/>
<path stroke="#c0392b" stroke-width="28" d="%s"/>
<circle r="85" fill="#222" stroke="#fff" stroke-width="25"/>
</g>
<rect y="440" width="720" height="30" fill="#fff"/>
<circle cx="16" cy="456" r="5" fill="#222"/><text x="27" y="460">dock</text>
<path d="M76 456h22" stroke="#c0392b" stroke-width="2"/><text x="104" y="460">sorties</text>
<path d="M166 456h22" stroke="#2e8b57" stroke-width="3"/><text x="194" y="460">shore watched</text>
<rect x="306" y="450" width="22" height="12" fill="#8b98a8"/><text x="334" y="460">no link at 60 m above the sea</text>
<path d="M602 456h66.7" stroke="#333"/><text x="675" y="460">1 km</text>
</svg>$svg$,
  (SELECT path FROM drawn WHERE name = 'shadow'), (SELECT path FROM drawn WHERE name = 'land'),
  (SELECT path FROM drawn WHERE name = 'reach'), (SELECT path FROM drawn WHERE name = 'sorties'));
