#!/usr/bin/env python3
"""Syncs a published site to real FTP servers on loopback, and checks that each ends up with the same tree.

Needs vsftpd, openssl, and the Python packages pyftpdlib and pyopenssl.
"""

import argparse
import sys
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from ftp_servers import Server, pyftpdlib, require_equal, site_files, sync, vsftpd

SERVERS: dict[str, Callable[[], AbstractContextManager[Server]]] = {
    "vsftpd": vsftpd,
    "vsftpd-explicit-tls": lambda: vsftpd("ftpes"),
    "vsftpd-implicit-tls": lambda: vsftpd("ftps"),
    "vsftpd-two-logins": lambda: vsftpd(max_per_ip=2),
    "vsftpd-no-epsv": lambda: vsftpd(cmds_denied="EPSV"),
    "pyftpdlib": pyftpdlib,
    "pyftpdlib-explicit-tls": lambda: pyftpdlib("ftpes"),
}


def check(binary: Path, site: Path, server: Server) -> str:
    started = time.monotonic()
    printed = sync(binary, site, server)
    seconds = time.monotonic() - started
    require_equal(site, server.folder)

    if "up to date" not in sync(binary, site, server, "--verify"):
        sys.exit("a second sync found work to do")

    (server.folder / "index.html").write_text("damaged")
    sync(binary, site, server, "--verify", passive_mode=False)
    require_equal(site, server.folder)
    return f"{len(site_files(site))} files in {seconds:.1f} s, {printed.count('trying again')} retries"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the el_eiffel to run")
    parser.add_argument("site", type=Path, help="the output directory of a publish")
    parser.add_argument("--only", action="append", choices=SERVERS, help="a server to use; default: all")
    arguments = parser.parse_args()
    names = arguments.only or list(SERVERS)
    for name in names:
        print(f"{name}: ", end="", flush=True)
        with SERVERS[name]() as server:
            print(check(arguments.binary, arguments.site, server))
    print(f"ftp: {len(names)} passed, 0 failed")


if __name__ == "__main__":
    main()
