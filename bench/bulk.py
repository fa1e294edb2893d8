"""Large results: a table of plans, and a long plan as GeoJSON."""

from .coasts import gshhg
from .server import Server
from .tables import Table, megabytes, ms


def refresh(server: Server) -> Table:
    """minstation_refresh on all islands at 2000 m, with the default of two parallel workers"""
    yield ["call", "computed, unchanged, removed, failed", "ms", "share of the first"]
    server.load(gshhg().values())
    server.run("SET max_parallel_workers_per_gather = 2")
    times = []
    for name in ("first", "nothing changed"):
        times.append(server.seconds("CREATE TABLE counts AS SELECT * FROM minstation_refresh('coast', 'plans', 2000)"))
        yield [name, ", ".join(map(str, server.row("TABLE counts"))), ms(times[-1]), f"{times[-1] / times[0]:.2f}"]
        server.run("DROP TABLE counts")
    server.run("DROP TABLE plans; RESET max_parallel_workers_per_gather")


def geojson(server: Server) -> Table:
    """minstation_geojson on a square in UTM, beside ST_AsGeoJSON(...)::jsonb of each station and path"""
    yield ["legs", "ms", "its ms", "ratio", "peak MB"]
    call = "minstation_geojson(solution)"
    each = """(SELECT count(ST_AsGeoJSON(ST_Transform(shape, 4326))::jsonb)
        FROM unnest((solution).legs), LATERAL (VALUES (station), (path)) shapes (shape))"""
    for legs in (32_000, 320_000):
        server.run(f"""
            DROP TABLE IF EXISTS coast;
            CREATE TABLE coast AS
            SELECT minstation_plan(ST_Expand(ST_Point(5e5, 4e6, 32634), {legs / 8}), 1) AS solution""")
        ours, theirs = server.race(call, each)
        yield [legs, ms(ours), ms(theirs), f"{ours / theirs:.2f}", megabytes(server.peak_bytes(call))]
