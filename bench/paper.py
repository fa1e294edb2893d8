"""The experiment of Bereg et al."""

from .coasts import SALAMIS, UTM, gshhg
from .server import Server
from .tables import Table, ms

PAPER_RANGES = [1000, 1200, 1250, 1300, 1400, 1500, 1700, 1750, 1800, 1900, 2000, 2100, 2400, 2500, 3000, 3200]


def paper(server: Server) -> Table:
    """The paper's experiment on Salamis in UTM: AppSol refined from the westmost vertex"""
    yield ["range", "AppSol", "certified", "last ε", "ms", "exact, same start", "exact, any start", "even spacing"]
    server.load([gshhg()[SALAMIS]], projection=UTM[SALAMIS])
    server.run("ALTER TABLE coast ADD start geometry")
    server.run("UPDATE coast SET start = (SELECT p.geom FROM ST_DumpPoints(geom) p ORDER BY ST_X(p.geom) LIMIT 1)")
    total = 0.0
    for reach in PAPER_RANGES:
        call = f"minstation_approx(geom, {reach}, start => start)"
        seconds = server.seconds(f"SELECT count({call}) FROM coast")
        total += seconds
        count, certified, epsilon, *others = server.row(f"""
            SELECT station_count, optimal, epsilon, ST_NumGeometries(minstation_opt(geom, {reach}, required => start)),
              ST_NumGeometries(minstation_opt(geom, {reach})), ceil(ST_Perimeter(geom) / {reach})::int
            FROM coast, {call}""")
        yield [reach, count, "yes" if certified else "no", f"{epsilon:.2f}", ms(seconds), *others]
    yield ["all", "", "", "", ms(total), "", "", ""]
