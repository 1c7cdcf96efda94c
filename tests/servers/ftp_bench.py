#!/usr/bin/env python3
"""Times `el_eiffel sync` beside `lftp mirror -R`, against vsftpd on loopback with an added round trip.

They take turns. Each uploads SITE to an empty server, and then brings that server to EDITED. Needs Linux and lftp.
"""

import argparse
import filecmp
import os
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from ftp_client import Checkout, checkout, require
from ftp_relay import FAR_SIDE, relayed
from ftp_servers import USER, scratch, vsftpd

Client = Callable[[Checkout, int], None]


def el_eiffel(project: Checkout, connections: int) -> None:
    project.host = FAR_SIDE
    project.ftp_site["connections"] = connections
    project.run("sync").exits(0)


def lftp(project: Checkout, connections: int) -> None:
    server = project.server
    mirror = f"mirror -R --delete --parallel={connections} -X '.el_eiffel.*' . {server.folder.name}"
    subprocess.run(
        ["lftp", "--norc", "--env-password", "-u", USER, "-e", f"{mirror}; quit", f"ftp://{FAR_SIDE}:{server.port}"],
        cwd=project.site,
        env={**os.environ, "LFTP_PASSWORD": server.password},
        stdin=subprocess.DEVNULL,
        check=True,
    )


def apply_edit(edited: Path, site: Path) -> None:
    """Copies only what differs, as a publish does, since lftp goes by modification times."""
    for source in edited.rglob("*"):
        target = site / source.relative_to(edited)
        if source.is_file() and not filecmp.cmp(source, target, shallow=False):
            shutil.copyfile(source, target)


def measure(client: Client, arguments: argparse.Namespace) -> tuple[float, float]:
    """The seconds of the first upload, and of the one after the edit."""
    with scratch() as folder, vsftpd() as server, relayed(server, arguments.round_trip_ms / 1000):
        site = shutil.copytree(arguments.site, folder / "site")
        with checkout(arguments.binary, server, site) as project:

            def timed() -> float:
                started = time.monotonic()
                client(project, arguments.connections)
                seconds = time.monotonic() - started
                require(not project.differences(), f"{client.__name__} left the server unlike the site")
                return seconds

            first = timed()
            load = os.getloadavg()[1]
            apply_edit(arguments.edited, site)
            second = timed()
    print(f"{client.__name__}: {first:.1f} s at a load of {load:.1f}, then {second:.2f} s", flush=True)
    return first, second


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the el_eiffel to run")
    parser.add_argument("site", type=Path, help="the output directory of a publish")
    parser.add_argument("edited", type=Path, help="the same site, published after an edit that adds or removes no page")
    parser.add_argument("--connections", type=int, default=4)
    parser.add_argument("--round-trip-ms", type=float, default=20)
    parser.add_argument("--rounds", type=int, default=1)
    arguments = parser.parse_args()
    for _ in range(arguments.rounds):
        ours = measure(el_eiffel, arguments)
        theirs = measure(lftp, arguments)
        for task, our_time, their_time in zip(("first upload", "after the edit"), ours, theirs, strict=True):
            print(f"{task}: {their_time / our_time:.2f} times as fast as lftp", flush=True)


if __name__ == "__main__":
    main()
