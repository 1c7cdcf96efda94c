#!/usr/bin/env python3
"""Derive the table of EiffelStudio's classes from a checkout of EiffelSoftware/es-libraries.

Usage: scripts/ise_classes.py ES_LIBRARIES > src/model/ise_classes.txt
"""

import sys
from collections import defaultdict
from pathlib import Path

HEADER = "# Class names by folder, from github.com/EiffelSoftware/es-libraries. Written by scripts/ise_classes.py."
# Classes under these folders are no part of a library's interface.
NOT_LIBRARY = {"test", "tests", "example", "examples", "samples", "demo", "tool", "doc", "docs", "EIFGENs"}
# Where a name is taken twice, these libraries come first.
FIRST = ["base", "time", "net", "thread", "vision2", "wel", "testing", "process", "store"]


def folder_of(steps: tuple[str, ...]) -> str | None:
    """A library's pages are named after the library; a contribution is linked by its path."""
    inner = set(steps[2:-1])
    is_base_test = steps[1] != "testing" and "testing" in inner and steps[0] == "library"
    if len(steps) < 3 or inner & NOT_LIBRARY or is_base_test or steps[:2] == ("contrib", "examples"):
        return None
    return "/".join(steps[:2] if steps[0] == "library" else steps[:-1])


def rank(steps: tuple[str, ...]) -> tuple[bool, bool, int, tuple[str, ...]]:
    return steps[0] != "library", "obsolete" in steps, FIRST.index(steps[1]) if steps[1] in FIRST else len(FIRST), steps


def main(checkout: str) -> None:
    source = Path(checkout, "Src")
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
    print(HEADER)
    for folder in sorted(names):
        print(folder, " ".join(sorted(names[folder])), sep="\t")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
