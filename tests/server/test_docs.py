"""Runs each page's examples in order, in a new and empty database. A page loads all that it needs itself.

An `sql` block runs in psql. If a `text` block follows it directly, that is its output; otherwise it
must print nothing. An `sh` block runs if the comment `<!-- run -->` stands before it.
"""

import os
import re
import subprocess

import pytest
from conftest import ROOT, another_server

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CRON_PAGES = [page for page in MANUAL if "cron.schedule" in page.read_text()]
PAGES = [
    pytest.param(page, id=page.name, marks=[pytest.mark.debian] if page in CRON_PAGES else [])
    for page in MANUAL
    if "```sql" in page.read_text() or "<!-- run -->" in page.read_text()
]
EXAMPLE = re.compile(r"(?:```(sql)|<!-- run -->\n```(sh))\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


def lines(text):
    return [line.rstrip() for line in text.splitlines() if line.strip()]


@pytest.fixture
def server(page):
    if page in CRON_PAGES:
        with another_server("shared_preload_libraries = pg_cron") as address:
            yield {f"PG{name.upper()}": value for name, value in address.items()}
    else:
        yield {}


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_print_what_the_page_shows(server, page, tmp_path):
    (tmp_path / "data").symlink_to(ROOT / "data")
    (tmp_path / "target/release").mkdir(parents=True)
    (tmp_path / "target/release/minstation").symlink_to(os.environ["MINSTATION_COMMAND"])
    # pg_cron can be created only in `postgres`.
    database = "postgres" if page in CRON_PAGES else page.stem.lower()
    environment = {**os.environ, **server, "PGDATABASE": database}
    environment["PATH"] += f":{tmp_path}/target/release"

    def run(language, code):
        program = ["psql", "-Xq", "-v", "SHOW_CONTEXT=never", "-P", "footer=off"] if language == "sql" else ["sh", "-e"]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        done = subprocess.run(program, input=code, cwd=tmp_path, env=environment, check=False, **output)
        assert done.returncode == 0, done.stdout
        return re.sub(r'psql:<stdin>:\d+: |NOTICE:  installing required extension "\w+"', "", done.stdout)

    if database != "postgres" and f"createdb {database}" not in page.read_text():
        run("sh", "createdb")
    for is_sql, is_sh, code, shown in EXAMPLE.findall(page.read_text()):
        assert lines(run(is_sql or is_sh, code)) == lines(shown), code


def test_every_function_is_listed_with_the_release_that_brought_it(db):
    releases = {script.stem.split("--")[1]: script.read_text() for script in (ROOT / "tests/releases").glob("*.sql")}
    current = db.value("SELECT extversion FROM pg_extension WHERE extname = 'minstation'")
    rows = re.findall(r"^\| \[?`(minstation_\w+)\b.* \| ([\d.]+) \|$", (ROOT / "docs/functions.md").read_text(), re.M)
    for (name,) in db.run("SELECT DISTINCT proname FROM pg_proc WHERE proname LIKE 'minstation%'"):
        having = [version for version, script in releases.items() if re.search(rf"\b{name}\(", script)]
        assert (name, min(having, default=current)) in rows


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"
