"""A run destroys nothing of the user's, and its folder shows one whole plan at all times.

strace kills a run at each system call of its move, or makes that call fail.
"""

import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import zipfile
from contextlib import closing

import pytest
from conftest import command
from runs import ISLAND, RECORD, ZONE, Runs, collection, feature, point, polygon

# Each of the two plans has files that the other lacks, and other content under the names that they share.
OLD = "--range 5km --missions qgc --speed 10 --turnaround 1h".split()
NEW = "--range 3km --missions qgc".split()
FORMATS = [["--missions", "qgc"], ["--missions", "wpl"], ["--missions", "dji", "--aircraft", "M30"]]
CHANGES = "rename,renameat,renameat2,symlink,symlinkat,link,linkat,unlink,unlinkat,mkdir,mkdirat,rmdir,fsync"
# As FAT does.
NO_LINKS = "inject=symlink,symlinkat,link,linkat:error=EPERM"


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


def plan(runs):
    """What a pilot can open. Two GeoPackages of one plan differ in their dates, so this has the legs."""
    paths = [*runs.out.glob("[!.]*"), *runs.out.glob("missions/[!.]*")]
    files = {str(path.relative_to(runs.out)): path.read_bytes() for path in paths if path.is_file()}
    return files | ({"patrol.gpkg": runs.shapes("legs")} if "patrol.gpkg" in files else {})


def written(runs, words):
    runs.summary(runs.island, *words)
    return plan(runs)


def leftovers(runs):
    paths = runs.folder.rglob("*")
    hidden = (path for path in paths if path.name.startswith(".") or (path.is_symlink() and not path.is_dir()))
    return [path for path in hidden if path.name != RECORD]


def link_to_a_card(runs):
    card = runs.folder / "card"
    card.mkdir()
    runs.out.mkdir()
    (runs.out / "missions").symlink_to(card)
    return card


@pytest.mark.parametrize("has_record", [True, False], ids=["0.4.0", "0.3.0"])
@pytest.mark.parametrize("words", FORMATS, ids=lambda words: words[1])
def test_only_what_a_run_wrote_is_removed(runs, words, has_record):
    runs.patrol(*words, "--speed", 10, "--turnaround", "1h")
    first = min((runs.out / "missions").iterdir())
    names = "leg-2024-06-01.kmz", "leg-07-001.plan", f"leg-09-001{first.suffix}", f"old/{first.name}", "../notes.txt"
    mine = [runs.file(f"out/missions/{name}", first.read_bytes()).resolve() for name in names]
    if not has_record:
        (runs.out / RECORD).unlink()
    runs.patrol()
    assert set(runs.files()) == {"map.svg", "patrol.gpkg", *(str(file.relative_to(runs.out)) for file in mine)}


@pytest.mark.parametrize("name", ["map.svg", "patrol.gpkg", "timetable.csv", "missions/leg-01-001.plan", "missions"])
def test_a_users_file_with_one_of_our_names_stops_the_run(runs, name):
    runs.file(f"out/{name}", "mine")
    assert f"out/{name} is in the way" in runs.refusal(*OLD[2:])
    assert runs.files() == {name: b"mine"} and not leftovers(runs)


def test_an_edited_file_is_the_users(runs):
    runs.patrol(*OLD[2:])
    edited = runs.out / "missions/leg-01-002.plan"
    edited.write_text(edited.read_text().replace("60.0", "75.0"))
    before = runs.files()
    assert "leg-01-002.plan is in the way" in runs.refusal("--missions", "qgc") and runs.files() == before
    assert "leg-01-002.plan was edited, so it stays" in runs.patrol()["notes"]
    assert set(runs.files()) == {"map.svg", "patrol.gpkg", "missions/leg-01-002.plan"}


def test_a_geopackage_may_be_opened_in_a_gis_but_keeps_a_layer_of_the_users(runs):
    runs.patrol()
    with closing(sqlite3.connect(runs.out / "patrol.gpkg")) as file:
        file.execute("PRAGMA journal_mode = WAL")
    runs.file("out/patrol.gpkg-wal", "")
    runs.patrol()
    assert set(runs.files()) == {"map.svg", "patrol.gpkg"}
    command("ogr2ogr", "-update", runs.out / "patrol.gpkg", runs.island)
    assert "patrol.gpkg is in the way" in runs.refusal()


def test_an_input_is_never_replaced(runs):
    runs.patrol(*FORMATS[2])
    stations, leg = runs.out / "patrol.gpkg", runs.out / "missions/leg-01-001.kmz"
    (runs.folder / "link.gpkg").symlink_to(stations)
    (runs.folder / "other").symlink_to(runs.out)
    (runs.folder / "zones/deep").mkdir(parents=True)
    (runs.folder / "zones/deep/leg.kmz").symlink_to(leg)
    source = '<SrcDataSource relativeToVRT="1">out/patrol.gpkg</SrcDataSource>'
    vrt = runs.file(
        "plots.vrt", f'<OGRVRTDataSource><OGRVRTLayer name="stations">{source}</OGRVRTLayer></OGRVRTDataSource>'
    )
    before = runs.files()
    for option, name in [
        ("--plots", f"{stations}|layername=stations"),
        ("--plots", f"{runs.folder}/link.gpkg|layername=stations"),
        ("--required", f"{runs.folder}/other/missions/../patrol.gpkg|layername=stations"),
        ("--plots", f"GPKG:{stations}:stations"),
        ("--plots", vrt),
        ("--via", leg),
        ("--via", f"/vsizip/{leg}/wpmz/template.kml"),
        ("--obstacles", runs.folder / "zones"),
    ]:
        assert "is an input, and this run would replace it" in runs.refusal(option, name), name
    assert runs.files() == before


def test_the_folder_of_the_inputs_may_be_the_output_folder(runs):
    corners = collection(*(feature(point(*corner)) for corner in ISLAND[:4]))
    runs.file("timetable.csv", "lon,lat\n30,0\n")
    (runs.folder / "missions").mkdir()
    with zipfile.ZipFile(runs.folder / "missions/leg-01-001.kmz", "w") as archive:
        archive.writestr("corners.geojson", corners)
    runs.out = runs.folder
    before = runs.files()
    words = "--required", runs.folder / "timetable.csv", "--via", runs.folder / "missions/leg-01-001.kmz"
    for format in FORMATS[:2]:
        runs.patrol(*words, *format)
        assert before.items() < runs.files().items()
    assert "is in the way" in runs.refusal(*words, *FORMATS[2])


@pytest.mark.parametrize("has_record", [True, False], ids=["0.4.0", "0.3.0"])
@pytest.mark.parametrize("out", [".", "out"])
def test_a_folder_of_zones_may_hold_the_last_runs_output(runs, out, has_record):
    zones = runs.file("zones/harbour.geojson", collection(feature(polygon(ZONE)))).parent
    runs.out = zones / out
    words = "--zones", zones, "--margin", 20, *FORMATS[2], "--speed", 10, "--turnaround", "1h"
    first = runs.patrol(*words)
    if not has_record:
        (runs.out / RECORD).unlink()
    assert first["zones_heeded"] == 1 and runs.patrol(*words) == first


def test_missions_on_a_card_are_known_when_the_card_is_changed(runs):
    card = link_to_a_card(runs)
    (card / "leg-2024-06-01.kmz").write_text("mine")
    old = written(runs, OLD)
    assert {"missions/leg-01-001.plan", "missions/leg-2024-06-01.kmz"} < set(old)
    card.rename(runs.folder / "pocket")
    assert "missions is in the way" in runs.refusal("--missions", "qgc")
    card.mkdir()
    written(runs, NEW)
    shutil.rmtree(card)
    (runs.folder / "pocket").rename(card)
    assert set(written(runs, NEW[:2])) == {"map.svg", "patrol.gpkg", "missions/leg-2024-06-01.kmz"}
    # As 0.3.0 left it.
    written(runs, NEW)
    (card / RECORD).unlink()
    assert written(runs, OLD) == old and not leftovers(runs)


def test_runs_at_once_leave_one_of_their_plans(runs):
    plans = [written(runs, words) for words in (OLD, NEW)]
    for _ in range(5):
        shutil.rmtree(runs.out)
        words = [runs.words(runs.island, *words) for words in (OLD, NEW) * 3]
        started = [subprocess.Popen(own, stdout=subprocess.DEVNULL) for own in words]
        assert [run.wait() for run in started] == [0] * 6
        assert plan(runs) in plans and not leftovers(runs)


def disturbed(runs, fault, *rules):
    """Replaces OLD by NEW again and again, with `fault` at each call that changes the folder. Yields each status."""
    log, saved = runs.folder / "calls.log", runs.folder / "saved"
    kept = [folder for folder in (runs.out, runs.folder / "card") if folder.exists()]
    for folder in kept:
        shutil.copytree(folder, saved / folder.name, symlinks=True)

    def traced(*more):
        for folder in kept:
            shutil.rmtree(folder)
            shutil.copytree(saved / folder.name, folder, symlinks=True)
        options = [word for rule in (f"trace={CHANGES}", *rules, *more) for word in ("-e", rule)]
        words = ["strace", "-o", log, *options, *runs.words(runs.island, *NEW)]
        return subprocess.run(words, capture_output=True).returncode

    assert traced() == 0
    lines = [line for line in log.read_text().splitlines() if "(" in line]
    calls = [line.split("(")[0] for line in lines]
    start = next(index for index, line in enumerate(lines) if ".minstation-stage" in line)
    # Calls that fail anyway change nothing, and neither do those that only clear away the hidden folders.
    chosen = [
        index for index in range(start, len(lines)) if lines[index].endswith("= 0") and calls[index] != "unlinkat"
    ]
    assert len(chosen) > 20
    for index in chosen:
        yield traced(f"inject={calls[index]}:{fault}:when={calls[: index + 1].count(calls[index])}")
    shutil.rmtree(saved)


@pytest.mark.full
def test_a_kill_at_any_step_leaves_one_whole_plan(runs):
    runs.file("out/missions/notes.txt", "mine")
    new, old = written(runs, NEW), written(runs, OLD)
    seen = []
    for status in disturbed(runs, "signal=KILL"):
        assert status == -signal.SIGKILL
        seen.append([old, new].index(plan(runs)))
        assert written(runs, OLD) == old and not leftovers(runs)
    assert seen == sorted(seen) and set(seen) == {0, 1}


@pytest.mark.full
@pytest.mark.parametrize("is_linked", [False, True], ids=["the folder on FAT", "missions on a card"])
def test_a_kill_without_links_never_leaves_a_mix(runs, is_linked):
    if is_linked:
        link_to_a_card(runs)
    new, old = written(runs, NEW), written(runs, OLD)

    def legs(files):
        return {name: content for name, content in files.items() if name.startswith("missions/")}

    for _ in disturbed(runs, "signal=KILL", NO_LINKS):
        found = plan(runs)
        assert found.items() <= old.items() or found.items() <= new.items()
        assert found in (old, new) or "patrol.gpkg" not in found
        assert is_linked or legs(found) in (legs(old), legs(new), {})
        assert written(runs, OLD) == old and not leftovers(runs)


@pytest.mark.full
@pytest.mark.parametrize("rules", [[], [NO_LINKS]], ids=["with links", "missions on a card"])
def test_a_full_disk_at_any_step_leaves_the_plan_that_the_status_tells(runs, rules):
    if rules:
        link_to_a_card(runs)
    new, old = written(runs, NEW), written(runs, OLD)
    statuses = set()
    for status in disturbed(runs, "error=ENOSPC", *rules):
        assert plan(runs) == {0: new, 1: old}[status]
        statuses.add(status)
    assert statuses == {0, 1}


def test_a_file_that_cannot_be_written_whole_keeps_the_old_plan(runs):
    old = written(runs, OLD)
    done = runs.run(runs.island, *NEW, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 1 and "cannot be written" in done.stderr
    assert plan(runs) == old and not leftovers(runs)


@pytest.mark.parametrize(("prefix", "status"), [(["nohup"], 0), ([], -signal.SIGHUP)])
def test_only_nohup_keeps_a_run_from_a_hangup(runs, prefix, status):
    pipe = runs.folder / "pipe.geojson"
    os.mkfifo(pipe)
    words = [*prefix, *runs.words(pipe, "--range", "3km")]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, **streams, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)) as run:
        with pipe.open("w") as coast:
            run.send_signal(signal.SIGHUP)
            if prefix:
                coast.write(runs.island.read_text())
            else:
                run.wait(60)
        assert run.wait(60) == status
    assert (runs.out / "map.svg").exists() == bool(prefix) and not leftovers(runs)


@pytest.mark.parametrize("own", [{"name": "Quay"}, {"name": "Quay", "part": "north"}, {"name": "Quay", "seq": 77}])
@pytest.mark.parametrize("copy", ["plots.gpkg", "plots.csv"])
def test_yesterdays_stations_as_plots_keep_only_their_own_columns(runs, own, copy):
    plots = runs.file("plots.geojson", collection(*(feature(point(*corner), **own) for corner in ISLAND[:4])))
    runs.patrol("--plots", plots)
    columns = runs.rows("SELECT name FROM pragma_table_info('stations')")
    options = ["-lco", "GEOMETRY=AS_WKT"] * copy.endswith("csv")
    command("ogr2ogr", *options, runs.folder / copy, runs.out / "patrol.gpkg", "stations")
    runs.summary(runs.island, "--range", "5km", "--plots", runs.folder / copy)
    assert [row for row in runs.rows("SELECT name FROM pragma_table_info('stations')") if row != ("WKT",)] == columns
    part = "patrol_part" if "part" in own else "part"
    rows = runs.rows(f"SELECT station, {part}, {', '.join(own)} FROM stations")
    assert [tuple(map(str, row)) for row in rows] == [tuple(map(str, (n, n, *own.values()))) for n in (1, 2)]
