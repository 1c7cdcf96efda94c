#!/usr/bin/env python3
"""Breaks syncs to real servers at seeded moments, and races two checkouts against each other.

After each fault, no file under a final name is partial, no foreign file is lost, and the next run converges.
"""

import argparse
import random
import shutil
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from ftp_client import STATE_PREFIX, Checkout, Failure, Files, Run, busy_cores, checkout, read, require
from ftp_relay import FAR_SIDE, Fate, Relay, relayed
from ftp_servers import Starter, openssh, proftpd, pure_ftpd, vsftpd

SERVERS: dict[str, Starter] = {
    "vsftpd": vsftpd,
    "vsftpd-tls": partial(vsftpd, "ftpes"),
    "pure-ftpd": pure_ftpd,
    "pure-ftpd-tls": partial(pure_ftpd, "ftpes"),
    "pure-ftpd-autorename": partial(pure_ftpd, "ftp", "--autorename"),
    "proftpd": proftpd,
    "proftpd-tls": partial(proftpd, "ftpes"),
    "proftpd-no-overwrite": partial(proftpd, directives=""),
    "openssh": openssh,
    "openssh-no-overwrite": partial(openssh, "-P posix-rename"),
}
KILL = "KILL"
FAULTS = [KILL, KILL, KILL, "CUT", "CUT", "DROP", "OUTAGE", "STALL"]
PATHS = ["a.html", "b.css", "x", "x/in.html", "d/1.html", "d/2.png", "d/e/3.html", "f/g/4.html", "f/g/5.html", "h/6.js"]
BYSTANDER = {"d/theirs.txt": b"never in the way"}
STALL_TIMEOUT = 2
TEMPORARY_NAMES = (STATE_PREFIX, ".pureftpd-upload.")
"""The tool's own, and the one under which Pure-FTPd receives a file."""


def edition(chance: random.Random) -> Files:
    """Some of PATHS, each in one of two versions. `x` is a file in some editions and a folder in others."""
    files = {}
    for path in chance.sample(PATHS, 7):
        files[path] = f"{path} {chance.randrange(2)}\n".encode() * chance.choice([0, 20, 20, 9000])
    if "x" in files:
        files.pop("x/in.html", None)
    return files


class Trial:
    """One sync with one fault, from whatever the trial before left on the server."""

    def __init__(self, project: Checkout, relay: Relay, seed: str) -> None:
        self.project = project
        self.relay = relay
        self.chance = random.Random(seed)
        self.fault = self.chance.choice(FAULTS)
        self.chunks = 0
        self.has_struck = False
        self.foreign = dict(BYSTANDER)
        self.whole: set[tuple[str, bytes]] = set()
        self.partial: set[str] = set()

    def run(self, usual_chunks: int) -> None:
        project, chance = self.project, self.chance
        self.set_scene()
        project.ftp_site = {"connections": chance.randint(1, 4), "retries": chance.choice([0, 0, 8])}
        if self.fault == "STALL":
            project.ftp_site["timeout"] = STALL_TIMEOUT
        first = self.sync_with_fault(strike=chance.randrange(usual_chunks))
        self.visit()
        require(not self.partial, f"partial files: {self.partial}")
        self.require_foreign_files()
        require(first.code in (0, 1) or self.fault == KILL, f"exit {first.code}:\n{first.printed}")
        if first.code == 0:
            project.require_mirrored(BYSTANDER)

        project.ftp_site = {}
        if chance.random() < 0.3:
            # The site moves on before the sync is run again. The foreign file's path stays part of it.
            wanted = {path: b"ours" for path in self.foreign.keys() - BYSTANDER.keys()}
            project.hold({**edition(chance), **wanted})
        second = project.run("publish").exits(0)
        require("waiting" not in second.printed, "it waited for its own lock")
        project.require_mirrored(BYSTANDER)
        self.require_foreign_files()

    def set_scene(self) -> None:
        """Edits the site, and puts somebody else's file where it needs a new one. Some trials are a first upload."""
        project, server = self.project, self.project.server
        if self.chance.random() < 0.2:
            shutil.rmtree(server.folder)
        for kept in server.folder.rglob(f"{STATE_PREFIX}kept.*"):
            kept.unlink()
        wanted = f"{self.chance.choice(['', 'd/'])}{self.chance.getrandbits(32):x}.html"
        self.foreign[wanted] = f"theirs at {wanted}".encode()
        for path, content in self.foreign.items():
            server.put(path, content)
        project.hold({**edition(self.chance), wanted: b"ours"}).run("publish", "--no-sync").exits(0)
        self.whole = {*read(server.folder).items(), *project.files().items()}

    def sync_with_fault(self, strike: int) -> Run:
        def judge() -> Fate:
            self.chunks += 1
            if self.chunks != strike + 1:
                return Fate.PASS
            self.has_struck = True
            self.visit()
            if self.fault != KILL:
                return Fate[self.fault]
            process.kill()
            return self.chance.choice([Fate.PASS, Fate.CUT])

        process = self.project.start("sync")
        self.relay.judge = judge
        try:
            return self.project.finish(process)
        finally:
            self.relay.judge = lambda: Fate.PASS

    def visit(self) -> None:
        """Reads the server as a visitor would."""
        for path, content in read(self.project.server.folder).items():
            is_final = not any(name in path for name in TEMPORARY_NAMES)
            if is_final and (path, content) not in self.whole:
                self.partial.add(path)

    def require_foreign_files(self) -> None:
        # A command of a killed client may still be under way, and a file that it moves can slip past one reading.
        for _ in range(2):
            if set(self.foreign.values()) <= set(read(self.project.server.folder).values()):
                return
        raise Failure("a foreign file is lost")


def break_syncs(binary: Path, count: int, first_seed: int, name: str) -> Counter[str]:
    """Goes on until `count` faults have struck. A seed whose sync ends before its moment does not count."""
    struck: Counter[str] = Counter()
    with SERVERS[name]() as server, relayed(server) as relay, checkout(binary, server) as project:
        project.host = FAR_SIDE
        project.deploy()
        usual_chunks = 200
        seed = first_seed
        while struck.total() < count:
            trial = Trial(project, relay, f"{name} {seed}")
            try:
                trial.run(usual_chunks)
            except Failure as failure:
                raise Failure(f"{name}, seed {seed}, {trial.fault}: {failure}") from None
            if trial.has_struck:
                struck[trial.fault] += 1
                # This creeps up, so that the last steps of a sync are struck too.
                usual_chunks += 10
            else:
                usual_chunks = trial.chunks
            seed += 1
        project.require_no_secret_in_files()
    return struck


def race(binary: Path, rounds: int, first_seed: int, name: str) -> Counter[str]:
    """Starts two checkouts at nearly the same moment. Both must succeed, and the server must equal one."""
    outcomes: Counter[str] = Counter()
    with SERVERS[name]() as server, checkout(binary, server) as one, checkout(binary, server) as other:
        for seed in range(first_seed, first_seed + rounds):
            chance = random.Random(f"{name} {seed}")
            for project in (one, other):
                project.hold(edition(chance)).run("publish", "--no-sync").exits(0)
            first = one.start("sync")
            time.sleep(chance.choice([0, 0, 0.01, 0.05]))
            second = other.start("sync")
            printed = one.finish(first).exits(0).printed + other.finish(second).exits(0).printed
            require(not one.differences() or not other.differences(), f"{name}, round {seed}: a mix of both sites")
            outcomes["one waited" if "waiting" in printed else "neither waited"] += 1
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the el_eiffel to run")
    parser.add_argument("--faults", type=int, default=105, help="for each server")
    parser.add_argument("--races", type=int, default=25, help="for each server")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=4, help="how many servers run at once")
    parser.add_argument("--only", action="append", choices=SERVERS, help="a server to use; default: all")
    parser.add_argument("--busy", action="store_true", help="keep every core busy meanwhile")
    arguments = parser.parse_args()
    passed = failed = 0
    with busy_cores() if arguments.busy else nullcontext(), ProcessPoolExecutor(arguments.jobs) as pool:
        jobs = {
            f"{test.__name__} on {name}": pool.submit(test, arguments.binary, count, arguments.seed, name)
            for test, count in ((break_syncs, arguments.faults), (race, arguments.races))
            for name in arguments.only or SERVERS
            if count > 0
        }
        for title, job in jobs.items():
            try:
                print(f"ok: {title}: {dict(job.result())}", flush=True)
                passed += job.result().total()
            except Failure as failure:
                print(f"FAILED: {title}: {failure}", flush=True)
                failed += 1
    print(f"faults and races: {passed} passed, {failed} failed")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
