#!/usr/bin/env python3
"""Derive the tables of EiffelStudio's classes in src/model/ from a checkout of EiffelSoftware/es-libraries.

Usage: scripts/ise_classes.py ES_LIBRARIES EL_EIFFEL_BINARY
"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

TABLES = Path(__file__).resolve().parent.parent / "src" / "model"
CREDIT = "from github.com/EiffelSoftware/es-libraries. Written by scripts/ise_classes.py."
# Classes under these folders are no part of a library's interface.
NOT_LIBRARY = {"test", "tests", "example", "examples", "samples", "demo", "tool", "doc", "docs", "EIFGENs"}
# Where a name is taken twice, these libraries come first.
FIRST = ["base", "time", "net", "thread", "vision2", "wel", "testing", "process", "store"]
# Other repositories inherit from these, so their feature names are worth the space.
INHERITED = ["base", "base_extension", "time", "net", "thread", "testing", "uuid", "encoding", "vision2"]

Steps = tuple[str, ...]


def folder_of(steps: Steps) -> str | None:
    """A library's pages are named after the library; a contribution is linked by its path."""
    inner = set(steps[2:-1])
    is_test = steps[0] == "library" and steps[1] != "testing" and "testing" in inner
    if len(steps) < 3 or inner & NOT_LIBRARY or is_test or steps[:2] == ("contrib", "examples"):
        return None
    return "/".join(steps[:2] if steps[0] == "library" else steps[:-1])


def rank(steps: Steps) -> tuple[bool, bool, int, Steps]:
    position = FIRST.index(steps[1]) if steps[1] in FIRST else len(FIRST)
    return steps[0] != "library", "obsolete" in steps, position, steps


def class_rows(source: Path) -> list[str]:
    files = [path.relative_to(source).parts for top in ("library", "contrib") for path in (source / top).rglob("*.e")]
    if not files:
        sys.exit(f"{source}: no classes; is this a checkout of es-libraries?")
    names: dict[str, list[str]] = defaultdict(list)
    seen: set[str] = set()
    for steps in sorted(files, key=rank):
        name, folder = steps[-1].removesuffix(".e").upper(), folder_of(steps)
        if folder and name.isidentifier() and name not in seen:
            seen.add(name)
            names[folder].append(name)
    return [f"{folder}\t{' '.join(sorted(names[folder]))}" for folder in sorted(names)]


def feature_rows(source: Path, binary: str) -> list[str]:
    rows: dict[str, str] = {}
    for library in INHERITED:
        ecf = source / "library" / library / f"{library}.ecf"
        command = [binary, "api", str(ecf), "--root", str(source), "--with-libraries"]
        printed = subprocess.run(command, env={"ISE_LIBRARY": str(source)}, capture_output=True, check=True).stdout
        classes: list[dict[str, Any]] = json.loads(printed)["classes"]
        features = {it["name"]: {feature["name"] for feature in it["features"]} for it in classes}
        for it in classes:
            steps = tuple(it["path"].split("/"))
            if folder_of(steps) == f"library/{library}" and (library != "vision2" or "interface" in steps):
                parents = it["parents"] + it["non_conforming_parents"]
                inherited = [features.get(parent, set()) for parent in [*parents, "ANY"] if parent != it["name"]]
                added = sorted({feature["name"] for feature in it["features"]}.difference(*inherited))
                rows.setdefault(it["name"], f"{it['name']}\t{' '.join(parents)}\t{' '.join(added)}")
    return sorted(rows.values())


def main(checkout: str, binary: str) -> None:
    source = Path(checkout, "Src").resolve()
    for table, content, rows in [
        ("ise_classes.txt", "Class names by folder", class_rows(source)),
        ("ise_features.txt", "Parents and new feature names by class", feature_rows(source, binary)),
    ]:
        (TABLES / table).write_text("\n".join([f"# {content}, {CREDIT}", *rows, ""]), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
