#!/usr/bin/env python3
"""Syncs a published site to real FTP and SSH servers on loopback, and checks that each ends up with the same tree."""

import argparse
import time
from pathlib import Path

from ftp_client import checkout, require
from ftp_servers import Server, Starter, openssh, proftpd, pure_ftpd, pyftpdlib, vsftpd

SERVERS: dict[str, Starter] = {
    "vsftpd": vsftpd,
    "vsftpd-tls": lambda: vsftpd("ftpes"),
    "pure-ftpd": pure_ftpd,
    "pure-ftpd-tls": lambda: pure_ftpd("ftpes"),
    "proftpd": proftpd,
    "proftpd-tls": lambda: proftpd("ftpes"),
    "openssh": openssh,
    "vsftpd-implicit-tls": lambda: vsftpd("ftps"),
    "vsftpd-two-logins": lambda: vsftpd(max_per_ip=2),
    "vsftpd-no-epsv": lambda: vsftpd(cmds_denied="EPSV"),
    "pyftpdlib": pyftpdlib,
    "pyftpdlib-tls": lambda: pyftpdlib("ftpes"),
}


def check(binary: Path, site: Path, server: Server) -> str:
    with checkout(binary, server, site) as project:
        started = time.monotonic()
        first = project.run("sync").exits(0)
        seconds = time.monotonic() - started
        require("warning" not in first.printed, first.printed)
        project.require_mirrored()

        project.run("sync", "--verify").exits(0).says("up to date")

        (server.folder / "index.html").write_text("damaged")
        project.ftp_site["passive_mode"] = False
        project.run("sync", "--verify").exits(0).says("uploaded 1 file ")
        project.require_mirrored()
        project.require_no_secret_in_files()
        return f"{len(project.files())} files in {seconds:.1f} s, {first.printed.count('trying again')} retries"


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
    print(f"servers: {len(names)} passed, 0 failed")


if __name__ == "__main__":
    main()
