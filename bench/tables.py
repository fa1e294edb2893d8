"""What the tables share. Each yields its heading, and then its rows."""

from collections.abc import Iterator

Table = Iterator[list[object]]

VALID = "ST_IsValid(geom)"


def ms(seconds: float) -> str:
    return f"{1000 * seconds:.{2 if seconds < 0.01 else 0}f}"


def megabytes(count: int) -> str:
    return f"{count / 1e6:.0f}"
