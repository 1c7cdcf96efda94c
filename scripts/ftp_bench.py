#!/usr/bin/env python3
"""Times `el_eiffel sync` beside `lftp mirror -R`, against vsftpd on loopback with an added round trip.

Each uploads SITE to an empty server, and then brings that server to EDITED. Needs Linux, vsftpd and lftp.
"""

import argparse
import filecmp
import os
import shutil
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ftp_delay import FAR_SIDE, delayed
from ftp_servers import USER, Server, require_equal, scratch, site_files, sync, vsftpd

DATA_PORTS = range(21000, 21400)

Client = Callable[[Path, Server], object]


def lftp(connections: int, site: Path, server: Server) -> None:
    mirror = f"mirror -R --delete --parallel={connections} -X '.el_eiffel.*' . {server.folder.name}"
    subprocess.run(
        ["lftp", "--norc", "--env-password", "-u", USER, "-e", f"{mirror}; quit", f"ftp://{FAR_SIDE}:{server.port}"],
        cwd=site,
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


def measure(client: Client, original: Path, edited: Path, round_trip: float) -> tuple[float, float]:
    passive = {"pasv_address": FAR_SIDE, "pasv_min_port": str(DATA_PORTS[0]), "pasv_max_port": str(DATA_PORTS[-1])}
    with scratch() as folder, vsftpd(**passive) as server, delayed([server.port, *DATA_PORTS], round_trip):
        site = shutil.copytree(original, folder / "site")

        def timed() -> float:
            started = time.monotonic()
            client(site, server)
            seconds = time.monotonic() - started
            require_equal(site, server.folder)
            return seconds

        first = timed()
        apply_edit(edited, site)
        return first, timed()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the el_eiffel to run")
    parser.add_argument("site", type=Path, help="the output directory of a publish")
    parser.add_argument("edited", type=Path, help="the same site, published after an edit that adds or removes no page")
    parser.add_argument("--connections", type=int, default=4)
    parser.add_argument("--round-trip-ms", type=float, default=20)
    arguments = parser.parse_args()

    names = site_files(arguments.site)
    _, changed, _ = filecmp.cmpfiles(arguments.site, arguments.edited, names, shallow=False)
    print(f"{len(names)} files, {len(changed)} changed by the edit, {arguments.connections} connections")
    run = partial(measure, original=arguments.site, edited=arguments.edited, round_trip=arguments.round_trip_ms / 1000)
    ours = run(partial(sync, arguments.binary, host=FAR_SIDE, connections=arguments.connections))
    theirs = run(partial(lftp, arguments.connections))
    for task, our_time, their_time in zip(("first upload", "after the edit"), ours, theirs, strict=True):
        print(f"{task}: el_eiffel {our_time:.2f} s, lftp {their_time:.2f} s, {their_time / our_time:.2f} times as fast")


if __name__ == "__main__":
    main()
