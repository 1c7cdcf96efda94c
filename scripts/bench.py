#!/usr/bin/env python3
"""Time el_eiffel on real repositories, beside the floor: `cat` of the inputs plus `cp -r` of the finished site.

Each CASE is a quoted list of `publish` arguments that includes `--root DIR`, for example
    "EL/doc-config/config.pyx --root EL --builtin-theme"
The root is copied first, so the edits touch no original. Every measure is taken once in each round, so they all
meet the same machine, and each figure is the median of the rounds. With `--baseline`, another build of the program
takes each measure of two threads too, right after ours.
"""

import argparse
import glob
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import median

FEATURE_CLAUSE = re.compile(rb"(?m)^feature\b")


@dataclass
class Measure:
    seconds: float
    megabytes: float
    log: str


def measure(
    command: list[str], environment: dict[str, str] | None = None, feed: Path | None = None, may_fail: bool = False
) -> Measure:
    """Dirty pages are written out first, so that no command pays for the one before."""
    os.sync()
    with tempfile.TemporaryFile() as log, open(feed or os.devnull, "rb") as stdin:
        started = time.perf_counter()
        child = subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL, stderr=log, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        log.seek(0)
        text = log.read().decode(errors="replace")
    if status != 0 and not may_fail:
        sys.exit(f"{shlex.join(command)} failed:\n{text[-2000:]}")
    return Measure(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), text)


@dataclass
class Source:
    path: Path
    name: str
    parents: list[str]


def parse_source(line: bytes, root: Path) -> Source | None:
    """One line of `api`, whose features are too many to be worth parsing."""
    header, has_features, _ = line.partition(b',"features":')
    if not has_features:
        return None
    fields = json.loads(header[header.rindex(b'{"name":') :] + b"}")
    return Source(root / fields["path"], fields["name"], fields["parents"] + fields["non_conforming_parents"])


def spread_pick(sources: list[Source], number: int) -> Source:
    """Each round edits another part of the repository."""
    return sources[len(sources) * (2 * number + 1) // 23 % len(sources)]


def append(path: Path, text: str) -> None:
    with path.open("ab") as file:
        file.write(text.encode())


def add_feature(source: Source, name: str) -> None:
    clause = f"feature {name} do end\n".encode()
    source.path.write_bytes(FEATURE_CLAUSE.sub(clause + b"feature", source.path.read_bytes(), count=1))


class Case:
    def __init__(self, binary: str, baseline: str | None, written: str, scratch: Path) -> None:
        arguments = shlex.split(written)
        original, self.root = arguments[arguments.index("--root") + 1].rstrip("/"), scratch / "root"
        shutil.copytree(original, self.root, symlinks=True)
        self.arguments = [
            it.replace(original, str(self.root), 1) if it.startswith(original) else it for it in arguments
        ]
        self.environment = {name: str(self.root) if value == original else value for name, value in os.environ.items()}
        self.binary, self.scratch, self.name = binary, scratch, Path(original).name
        self.measures: dict[str, list[Measure]] = defaultdict(list)
        self.baseline = baseline
        self.baseline_measures: dict[str, list[Measure]] = defaultdict(list)
        self.sources = self.list_sources()
        self.source_list = scratch / "sources"
        self.source_list.write_bytes(b"\0".join(os.fsencode(it.path) for it in self.sources))
        self.editable = [it for it in self.sources if FEATURE_CLAUSE.search(it.path.read_bytes())]
        parents = {parent for source in self.sources for parent in source.parents}
        self.without_heirs = [it for it in self.editable if it.name not in parents]

    def list_sources(self) -> list[Source]:
        """The JSON has one class a line, and is too large to keep: a child's peak memory starts from ours."""
        command = [self.binary, "api", *self.arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=self.environment) as api:
            sources = [parse_source(line, self.root) for line in api.stdout or []]
        return [it for it in sources if it and it.path.exists()]

    def find_guide(self, site: str) -> Path | None:
        """A Markdown file that the site has a page for, which no class or ECF of the same name can account for."""
        for path in sorted(self.root.rglob("*.md")):
            page = self.scratch / site / path.relative_to(self.root).with_suffix(".html")
            is_alone = len(list(path.parent.glob(f"{glob.escape(path.stem)}.*"))) == 1
            if page.exists() and is_alone:
                return path
        return None

    def publish(self, label: str, site: str, threads: int = 2) -> None:
        arguments = ["publish", *self.arguments, "--no-sync", "--verbose", "--threads", str(threads), "--output"]
        self.measures[label].append(measure([self.binary, *arguments, str(self.scratch / site)], self.environment))
        if self.baseline and threads == 2:
            command = [self.baseline, *arguments, str(self.scratch / f"baseline-{site}")]
            self.baseline_measures[label].append(measure(command, self.environment))

    def round(self, number: int, gedoc: str | None) -> None:
        """Nothing is deleted until the end: ext4 is slow to reuse inodes that were just freed."""
        site = f"site-{number}"
        self.publish("clean", site)
        self.measures["cat"].append(measure(["xargs", "-0", "cat"], feed=self.source_list))
        self.measures["cp"].append(
            measure(["cp", "-r", str(self.scratch / site), str(self.scratch / f"copy-{number}")])
        )
        self.publish("1 thread", f"single-{number}", threads=1)
        self.publish("no change", site)
        shown = str(spread_pick(self.editable, number).path)
        show = [self.binary, "show", shown, *self.arguments, "--view", "flat-contract", "--threads", "2"]
        self.measures["show"].append(measure(show, self.environment))
        self.publish_edits(number, site)
        if gedoc and self.arguments[0].endswith(".ecf"):
            options = ["--format=html_ise_stylesheet", "--thread=2", f"--output={self.scratch / f'gedoc-{number}'}"]
            # On Gobo's own libraries gedoc writes its site, but exits 1.
            self.measures["gedoc"].append(
                measure([gedoc, *options, self.arguments[0]], self.environment, may_fail=True)
            )

    def publish_edits(self, number: int, site: str) -> None:
        edited = spread_pick(self.editable, number)
        append(edited.path, f"\n-- Edit {number}.\n")
        self.publish("comment", site)
        add_feature(edited, f"added_{number}")
        self.publish("new feature", site)
        add_feature(spread_pick(self.without_heirs, number), f"added_without_heirs_{number}")
        self.publish("  no heirs", site)
        new_class = edited.path.with_name(f"added_{number}.e")
        new_class.write_text(f"class ADDED_{number} feature count: INTEGER end\n")
        self.publish("new class", site)
        if guide := self.find_guide(site):
            append(guide, f"\nParagraph {number}.\n")
            self.publish("guide", site)

    def report(self) -> float:
        """Prints the figures, and returns the seconds that a clean build takes for each source byte."""
        seconds = {label: median(it.seconds for it in runs) for label, runs in self.measures.items()}
        clean, floor = seconds["clean"], seconds["cat"] + seconds["cp"]
        source_bytes = sum(it.path.stat().st_size for it in self.sources)
        sizes = [path.stat().st_size for path in (self.scratch / "site-0").rglob("*") if path.is_file()]
        print(f"{self.name}: {len(self.sources)} classes, {source_bytes / 1e6:.1f} MB of source")
        print(f"  site         {len(sizes)} files, {sum(sizes) / 1e6:.1f} MB")
        print(f"  floor        {floor:.3f} s  (cat {seconds['cat']:.3f} s, cp -r {seconds['cp']:.3f} s)")
        print(f"  clean is {clean / floor:.2f} of the floor")
        for label, runs in self.measures.items():
            if label not in ("cat", "cp"):
                print(f"  {label:<12} {seconds[label]:.3f} s  {seconds[label] / clean:.2f} of clean; {details(runs)}")
        for label, runs in self.baseline_measures.items():
            theirs = median(it.seconds for it in runs)
            print(f"  {label:<12} {seconds[label] / theirs:.2f} of the baseline's {theirs:.3f} s; {details(runs)}")
        return clean / source_bytes


def details(runs: list[Measure]) -> str:
    """The medians of the peak memory, and of what `--verbose` printed."""
    log = "".join(run.log for run in runs)
    parts = [f"{median(run.megabytes for run in runs):.0f} MB"]
    rendered = [int(count) for count in re.findall(r"^files rendered: (\d+)", log, re.MULTILINE)]
    if rendered:
        parts.append(f"{median(rendered):.0f} files rendered, at most {max(rendered)}")
    stages: dict[str, list[float]] = defaultdict(list)
    for stage, took in re.findall(r"^stage (\w+): ([\d.]+)", log, re.MULTILINE):
        stages[stage].append(float(took))
    if stages:
        parts.append(", ".join(f"{stage} {median(took):.0f} ms" for stage, took in stages.items()))
    return "; ".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cases", nargs="+", metavar="CASE")
    parser.add_argument("--binary", default="target/release/el_eiffel")
    parser.add_argument("--baseline", help="another build of el_eiffel, to compare with")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--scratch", help="a folder on the file system to measure")
    parser.add_argument("--gedoc", help="Gobo's gedoc, to run on each case that names an ECF")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        cases = [
            Case(options.binary, options.baseline, it, Path(tempfile.mkdtemp(dir=scratch))) for it in options.cases
        ]
        for number in range(options.rounds):
            for case in cases:
                case.round(number, options.gedoc)
        costs = [case.report() for case in cases]
        for case, cost in list(zip(cases, costs, strict=True))[1:]:
            print(f"{case.name} takes {cost / costs[0]:.2f} times as long for each source byte as {cases[0].name}")


if __name__ == "__main__":
    main()
