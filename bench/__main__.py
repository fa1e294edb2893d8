"""Prints the benchmark's tables as Markdown. Arguments pick tables by name."""

import os
import sys
from collections.abc import Callable

from .bulk import geojson, refresh
from .cheapest import cheapest, highs
from .checks import check_growth, checks
from .cliffs import cliffs, cliffs_left, ties
from .command import command, command_islands, command_zones
from .heights import profiles
from .lakes import lakes
from .layers import budgets, costly_zones, gap, growth, lookouts, obstacles
from .link import link
from .paper import paper
from .patrols import docks, patrol_growth, patrols
from .plans import plans, scaling, smooth_shores, solvers
from .regions import region_docks, region_shores
from .reports import reports
from .server import Server
from .shapes import mainland_docks, shapes
from .surveys import choice_highs, survey_growth, surveys
from .tables import Table
from .zones import zones

TABLES: list[Callable[[Server], Table]] = []
TABLES += [plans, scaling, solvers, obstacles, budgets, growth, lookouts, gap, cheapest, highs, paper, refresh, geojson]
TABLES += [smooth_shores, costly_zones, cliffs, cliffs_left, ties]
TABLES += [patrols, patrol_growth, lakes, docks, surveys, survey_growth, choice_highs, zones, profiles, link, command]
TABLES += [command_islands, command_zones]
TABLES += [region_shores, region_docks, reports]
TABLES += [checks, check_growth, shapes, mainland_docks]


def main() -> None:
    tables: dict[str, Callable[[Server], Table]] = {table.__name__: table for table in TABLES}
    if "MINSTATION_STAGE" not in os.environ or not set(sys.argv[1:]) <= set(tables):
        sys.exit(f"usage: make bench [ONLY='{' '.join(tables)}']")
    server = Server()
    server.run("CREATE EXTENSION minstation CASCADE")
    for name in sys.argv[1:] or tables:
        print(f"\n{tables[name].__doc__}:\n")
        for index, cells in enumerate(tables[name](server)):
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)
            if index == 0:
                print("|---" * len(cells) + "|")


main()
