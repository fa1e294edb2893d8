"""A small tender for the tests of the report, and a reader of its page."""

import xml.etree.ElementTree as ET
from html.parser import HTMLParser

from runs import ZONE, box, collection, feature, point, polygon

# Each would run, close a tag or an attribute, or turn the text round, if it were taken for anything but text.
HOSTILE = [
    "</script><script>window.broken = 1</script>",
    '"><img src=x onerror="window.broken = 1">',
    "' onmouseover='window.broken = 1",
    "]]><!-- &amp; ${window.broken = 1} $[name] {}",
    "Σαλαμίς 港 مرفأ",
]
# Round the island of `runs`, the name and the price of each plot. The last but one is barred, and the last far inland.
PLOTS = [
    (HOSTILE[0], 30, 0.005, 1000),
    (HOSTILE[1], 30, 0.016, 1500),
    (HOSTILE[2], 30.009, 0.02, 1200),
    (HOSTILE[4], 30.02, 0.017, 2500),
    ("East", 30.02, 0.007, 1100),
    ("South", 30.016, 0, 3000),
    ("Barred", 30.007, 0, 500),
    ("Inland", 30.01, 0.01, 500),
]
VOID = {"meta", "link", "input", "br"}


def tender(runs):
    """The command's words for that tender, without a budget."""
    plots = collection(*(feature(point(x, y), name=name, price=price) for name, x, y, price in PLOTS))
    zones = collection(feature(polygon(ZONE), name=HOSTILE[3]))
    words = [runs.island, "--range", "2km", "--sight", "150", "--speed", "15", "--wind", "3", "--turnaround", "20min"]
    words += ["--plots", runs.file("plots.geojson", plots), "--cost-column", "price"]
    return [*words, "--obstacles", runs.file("zones.geojson", zones)]


def priorities(runs):
    harbour = feature(polygon(box(30.018, 0.015, 30.022, 0.022)), name="Harbour", weight=4)
    return ["--priorities", runs.file("harbour.geojson", collection(harbour)), "--weight-column", "weight"]


def percent(share):
    return f"{int(1000 * share + 1e-6) / 10:.1f}%"


class Page(HTMLParser):
    """The page as a tree. Every tag must be closed, and in order."""

    def __init__(self, source):
        super().__init__()
        self.builder, self.open = ET.TreeBuilder(), []
        self.feed(source)
        assert not self.open
        self.root = self.builder.close()

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, {name: value or "" for name, value in attributes})
        self.open.append(tag)
        if tag in VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.builder.end(tag)

    def handle_data(self, text):
        if self.open:
            self.builder.data(text.replace("\xa0", " "))

    def having(self, name):
        return [element for element in self.root.iter() if name in element.get("class", "").split()]

    def text(self, id):
        return "".join(self.root.find(f".//*[@id='{id}']").itertext())

    def rows(self, id, body="tbody"):
        rows = self.root.findall(f".//*[@id='{id}']//{body}/tr[@data-key]")
        return [["".join(next(cell.iter("bdi"), cell).itertext()) for cell in row] for row in rows]

    def docks(self):
        return self.rows("docks", "tbody[@class='plan']")

    def answer(self):
        return self.having("answer")[0].text

    def assumed(self):
        return {row[0].text: row[1].text for row in self.root.findall(".//*[@id='assumed']/dl/div")}
