"""Prints the licence notices of the crates that a package links, each text once.

usage: licences.py PACKAGE [CARGO'S OPTIONS FOR FEATURES]
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def run(*words: str) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_crates(package: str, *features: str) -> list[dict[str, Any]]:
    options = ["--locked", *features]
    tree = run("cargo", "tree", *options, "--package", package, "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    host = run("rustc", "--print=host-tuple").strip()
    known = json.loads(run("cargo", "metadata", *options, "--format-version=1", "--filter-platform", host))["packages"]
    return [crate for crate in known if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]


def main() -> None:
    users: dict[str, list[str]] = {}
    print("It links Rust's standard library (MIT OR Apache-2.0, by The Rust Project Developers), and:\n")
    for crate in linked_crates(*sys.argv[1:]):
        name = f"{crate['name']} {crate['version']}"
        print(f"{name}: {crate['license']}", *filter(None, [*crate["authors"], crate["repository"]]), sep="\n    ")
        files = [path for path in Path(crate["manifest_path"]).parent.iterdir() if NOTICE.match(path.name)]
        for path in sorted(files + [inner for folder in files for inner in folder.glob("*")]):
            if path.is_file():
                users.setdefault(path.read_text(errors="replace").strip(), []).append(name)
    print("\nA crate that ships no notice is under the standard text of the licence that it names.")
    for text, names in users.items():
        print("", "=" * 79, ", ".join(names), "=" * 79, text, sep="\n")


main()
