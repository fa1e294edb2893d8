-- Prints docs/figures/budgets.svg: the best score for each budget, from the tables of docs/docks.md.

-- The picture has a pixel for 400 of money, and two for a percent.
WITH choices AS (
  SELECT DISTINCT 60 + cost / 400 AS x, round(220 - 200 * score) AS y, cardinality(chosen) AS docks
  FROM surveyed, tender, generate_series(0, 250000, 1000) budget, minstation_choose(survey, prices, budget)),
firsts AS (SELECT DISTINCT ON (docks) * FROM choices WHERE docks > 0 ORDER BY docks, x)
SELECT format($svg$<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 260" font-family="sans-serif" font-size="13">
<rect width="720" height="260" fill="#fff"/>
%s
<g text-anchor="middle">%s<text x="372" y="255">budget</text></g>
<path fill="none" stroke="#c0392b" stroke-width="2" d="M60 220%sH685"/>
<g text-anchor="end" fill="#c0392b">%s</g>
</svg>$svg$,
  (SELECT string_agg(format('<path d="M60 %sH685" stroke="#ddd"/><text x="52" y="%s" text-anchor="end">%s%%</text>',
     220 - 2 * percent, 224 - 2 * percent, percent), '' ORDER BY percent) FROM generate_series(0, 100, 25) percent),
  (SELECT string_agg(format('<text x="%s" y="238">%s</text>', 60 + money / 400, to_char(money, 'FM999,990')), '' ORDER BY money)
   FROM generate_series(0, 250000, 50000) money),
  (SELECT string_agg(format('H%sV%s', x, y), '' ORDER BY x) FROM choices),
  (SELECT string_agg(format('<circle cx="%s" cy="%s" r="3"/><text x="%s" y="%s">%s</text>', x, y, x - 3, y - 5,
     docks || CASE docks WHEN 1 THEN ' dock' ELSE ' docks' END), '' ORDER BY docks) FROM firsts));
