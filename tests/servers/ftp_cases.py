#!/usr/bin/env python3
"""Set-ups of real servers in which a deployer could lose a file or never finish, one test each."""

import argparse
import os
import shutil
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ftp_client import SERVER_LIST, Checkout, Failure, Files, busy_cores, checkout, read, require
from ftp_relay import FAR_SIDE, Fate, relayed
from ftp_servers import OWNER, Starter, openssh, proftpd, pure_ftpd, pyftpdlib, vsftpd, vsftpd_with_old_certificate

Test = Callable[[Checkout], None]
CASES: dict[str, tuple[Starter, Test]] = {}

EVERY_KIND: dict[str, Starter] = {"vsftpd": vsftpd, "pure_ftpd": pure_ftpd, "proftpd": proftpd, "openssh": openssh}
HAND_MADE = b"<h1>Made by hand</h1>"
PROTECTED_FRONT_PAGE = """
    <Directory $WWW/index.html>
        <Limit STOR RNTO>
            DenyAll
        </Limit>
    </Directory>
"""


def on(**servers: Starter) -> Callable[[Test], None]:
    """Has a test run on each of `servers`."""

    def register(test: Test) -> None:
        for name, start in servers.items():
            CASES[f"{test.__name__} on {name}"] = (start, test)

    return register


def pages(count: int, edition: int = 1, size: int = 100) -> Files:
    return {f"pages/{page % 3}/{page}.html": f"{edition} {page} ".encode().ljust(size) for page in range(count)}


@on(
    proftpd=partial(proftpd, directives="AllowOverwrite on" + PROTECTED_FRONT_PAGE),
    proftpd_without_overwrite=partial(proftpd, directives=PROTECTED_FRONT_PAGE),
)
def a_refused_rename_leaves_the_old_file(project: Checkout) -> None:
    generated = b'<meta name="digest" content="1"/>'
    for content in (HAND_MADE, generated):
        project.server.put("index.html", content)
        project.run("publish").exits(1).says("index.html")
        require(read(project.server.folder).get("index.html") == content, "the front page is gone")


@on(**EVERY_KIND, proftpd_without_overwrite=partial(proftpd, directives=""))
def a_hand_made_page_is_kept(project: Checkout) -> None:
    project.server.put("index.html", HAND_MADE)
    project.run("publish", "--dry-run").exits(0).says("keep index.html as .el_eiffel.kept.index.html")
    require(read(project.server.folder) == {"index.html": HAND_MADE}, "the dry run changed the server")
    run = project.deploy().says("index.html as .el_eiffel.kept.index.html")
    require(run.printed.count("warning:") == 1, run.printed)
    require(read(project.server.folder)[".el_eiffel.kept.index.html"] == HAND_MADE, "the page was not kept")


@on(
    vsftpd=partial(vsftpd, cmds_denied="SIZE"),
    proftpd=partial(proftpd, directives="AllowOverwrite on\n<Limit SIZE RETR>\nDenyAll\n</Limit>"),
)
def a_page_whose_size_is_denied_is_kept(project: Checkout) -> None:
    project.server.put("index.html", HAND_MADE)
    project.deploy()
    require(read(project.server.folder).get(".el_eiffel.kept.index.html") == HAND_MADE, "the page was not kept")


@on(**EVERY_KIND)
def folders_and_links_in_the_way_are_kept(project: Checkout) -> None:
    folder = project.server.folder
    project.hold({"shared/ours.txt": b"ours"}).deploy()
    project.server.put("shared/theirs.txt", HAND_MADE)
    project.server.put("foreign/theirs.txt", HAND_MADE)
    (folder / "latest").symlink_to("foreign")
    os.chown(folder / "latest", OWNER, OWNER, follow_symlinks=False)
    project.hold({"shared": b"a file", "foreign": b"a file", "latest": b"a file"})
    project.run("publish").exits(0).says("foreign as .el_eiffel.kept.foreign").says("shared as .el_eiffel.kept.shared")
    for name in ("shared", "foreign"):
        require(read(folder / f".el_eiffel.kept.{name}") == {"theirs.txt": HAND_MADE}, f"{name} was not kept")
    require((folder / ".el_eiffel.kept.latest").is_symlink(), "the link was not kept")
    require(not project.differences(), "the server differs")


@on(**EVERY_KIND)
def a_link_that_leads_nowhere_is_not_lost(project: Checkout) -> None:
    files = {"guide/first.txt": b"ours"}
    project.hold(files).deploy()
    for name in ("latest", "guide/latest"):
        link = project.server.folder / name
        link.symlink_to("gone")
        os.chown(link, OWNER, OWNER, follow_symlinks=False)
        run = project.hold({**files, name: b"a file"}).run("publish")
        if link.is_symlink():
            run.exits(1).says("RNFR")  # vsftpd does not rename it.
        else:
            run.exits(0).says(f"keeps {name} as")
            require(link.with_name(".el_eiffel.kept.latest").is_symlink(), f"the link {name} was lost")


@on(
    proftpd=partial(proftpd, directives=""),
    pure_ftpd=partial(pure_ftpd, "ftp", "--autorename"),
    openssh=partial(openssh, "-P posix-rename"),
)
def a_cut_upload_is_finished_where_nothing_is_overwritten(project: Checkout) -> None:
    def is_half_way() -> bool:
        return any(content.startswith(b"2 0 ") for content in read(project.server.folder).values())

    project.hold(pages(1)).deploy()
    project.hold(pages(1, edition=2, size=4_000_000))
    with relayed(project.server) as relay:
        project.host = FAR_SIDE
        project.ftp_site["retries"] = 0
        relay.judge = lambda: Fate.OUTAGE if is_half_way() else Fate.PASS
        project.run("publish").exits(1)
        relay.judge = lambda: Fate.PASS
        project.deploy()


@on(pure_ftpd=partial(pure_ftpd, "ftp", "--quota=1000:1"))
def a_full_quota_is_freed_first(project: Checkout) -> None:
    def fill_quota() -> None:
        account = project.server.folder.parent / ".ftpquota"
        files, _ = account.read_text().split()
        account.write_text(f"{files} {1024 * 1024}\n")

    project.hold(pages(8, size=50_000)).deploy()
    fill_quota()
    project.hold(pages(6, size=50_000)).deploy()
    fill_quota()
    project.hold(pages(7, size=50_000)).run("publish").exits(1).says("KiB of free space")
    project.hold(pages(5, size=50_000)).deploy()


@on(
    vsftpd=vsftpd,
    pure_ftpd=partial(pure_ftpd, "ftp", "--umask=177:077"),
    proftpd=partial(proftpd, directives="<Directory />\nUmask 077\n</Directory>"),
    openssh=partial(openssh, "-u 077"),
)
def pages_stay_readable_under_a_strict_umask(project: Checkout) -> None:
    project.hold(pages(2)).deploy()
    project.hold({**pages(6, edition=2), "a/b/c/d.html": b"deep"}).deploy()


@on(**EVERY_KIND)
def files_deleted_by_hand_are_uploaded_again(project: Checkout) -> None:
    project.hold(pages(6)).deploy()
    for path in project.server.folder.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        elif path.name != SERVER_LIST:
            path.unlink()
    project.deploy()


@on(**EVERY_KIND)
def awkward_names_arrive_and_leave(project: Checkout) -> None:
    names = ["two words/a b.html", "café/Ünï ∀.html", "-rf", "-l/-a.html", "c#/[1]*.txt", "a[1]/{b}/c?", "d/.hidden"]
    project.hold({name: name.encode() for name in names}).deploy()
    project.hold({name: b"" for name in names}).deploy()
    project.hold({}).deploy()


@on(proftpd=partial(proftpd, "ftpes"), pure_ftpd=partial(pure_ftpd, "ftpes"), vsftpd=partial(vsftpd, "ftpes"))
def tls_takes_at_most_two_logins_for_each_connection(project: Checkout) -> None:
    with relayed(project.server) as relay:
        project.host = FAR_SIDE
        project.ftp_site["connections"] = 2
        run = project.hold(pages(91)).deploy()
        require(relay.logins <= 4, f"{relay.logins} logins:\n{run.printed}")


@on(vsftpd=vsftpd_with_old_certificate)
def a_certificate_of_version_1_can_be_its_own_ca_file(project: Checkout) -> None:
    project.hold(pages(30)).deploy()


@on(proftpd=partial(proftpd, "ftpes"))
def implicit_tls_to_an_explicit_port_gets_a_hint(project: Checkout) -> None:
    project.ftp_site["url"] = f"ftps://deploy@{project.host}:{project.server.port}/www"
    project.run("publish").exits(1).says("ftpes://")


@on(proftpd=partial(proftpd, "ftpes"), pure_ftpd=partial(pure_ftpd, "ftpes"), vsftpd=partial(vsftpd, "ftpes"))
def plain_text_to_a_server_that_demands_tls_gets_a_hint(project: Checkout) -> None:
    project.ftp_site = {"url": f"ftp://deploy@{project.host}:{project.server.port}/www", "ca_file": None}
    run = project.run("publish").exits(1).says("ftpes://")
    require("trying again" not in run.printed, run.printed)


@on(openssh=openssh)
def a_folder_that_cannot_be_made_gets_a_hint(project: Checkout) -> None:
    server = project.server
    project.ftp_site["url"] = f"sftp://deploy@{project.host}:{server.port}{server.home}/www"
    project.run("publish").exits(1).says("/~/www")


@on(openssh=openssh)
def an_unknown_host_is_never_accepted_in_silence(project: Checkout) -> None:
    known_hosts = project.server.home / "known_hosts"
    known_hosts.write_text("")
    with (project.server.home / "ssh_config").open("a") as config:
        config.write("StrictHostKeyChecking no\n")
    project.run("publish").exits(1).says("known_hosts")
    require(not project.server.folder.exists() and not known_hosts.read_text(), "the host was accepted")


@on(openssh=openssh)
def a_refused_key_is_not_tried_again(project: Checkout) -> None:
    (project.server.home / "user_key.pub").write_text("")
    run = project.run("publish").exits(1).says("Permission denied")
    require("trying again" not in run.printed, run.printed)


@on(openssh=openssh)
def the_action_deploys_with_a_key_that_only_an_agent_holds(project: Checkout) -> None:
    home = project.server.home
    project.hold(pages(3)).run("publish", "--no-sync").exits(0)
    (home / "ssh_config").write_text(f"""
        IdentityFile none
        HostKeyAlias test-server
        UserKnownHostsFile {project.root / ".ssh/known_hosts"}
    """)
    (home / "bin/el_eiffel").symlink_to(project.binary)
    inputs = {
        "INPUT_INPUT": ".",
        "INPUT_OUTPUT": "",
        "INPUT_CHECK": "true",
        "INPUT_SYNC": "true",
        "INPUT_DIFF_SINCE": "",
        "INPUT_FTP_PASSWORD": "",
        "INPUT_SSH_KEY": (home / "user_key").read_text().strip(),
        "INPUT_KNOWN_HOSTS": (home / "known_hosts").read_text(),
        "RUNNER_TEMP": str(project.root),
    }
    action = project.spawn([Path(__file__).resolve().parents[2] / "scripts" / "action.sh", "run"], inputs)
    project.finish(action).exits(0)
    project.require_mirrored()
    project.require_no_secret_in_files()


@on(pure_ftpd=pure_ftpd)
def a_dead_lock_holds_up_only_other_checkouts_and_not_for_long(project: Checkout) -> None:
    def kill_in_turn(edition: int) -> None:
        lock = project.server.folder / ".el_eiffel.lock"
        process = project.hold(pages(30, edition)).start("publish")
        while not any(lock.glob("*")):
            require(process.poll() is None, "the sync took no lock")
            time.sleep(0.005)
        process.kill()
        project.finish(process)

    with relayed(project.server, round_trip=0.02), checkout(project.binary, project.server) as other:
        project.host = FAR_SIDE
        kill_in_turn(edition=1)
        require("waiting" not in project.deploy().printed, "it waited for its own lock")
        kill_in_turn(edition=2)
        started = time.monotonic()
        other.hold(pages(30, edition=3)).deploy().says("waiting for another sync")
        require(time.monotonic() - started < 60, "it waited for over a minute")


@on(pyftpdlib=pyftpdlib, pyftpdlib_tls=partial(pyftpdlib, "ftpes"))
def first_uploads_to_a_busy_server_meet_no_timeout(project: Checkout) -> None:
    project.hold(pages(100)).ftp_site["timeout"] = 10
    with busy_cores():
        for _ in range(5):
            shutil.rmtree(project.server.folder, ignore_errors=True)
            printed = project.deploy().printed
            require("trying again" not in printed, printed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the el_eiffel to run")
    parser.add_argument("words", nargs="?", default="", help="run only the tests whose name holds this")
    arguments = parser.parse_args()
    chosen = {name: case for name, case in CASES.items() if arguments.words in name}
    failed = 0
    for name, (start, test) in chosen.items():
        try:
            with start() as server, checkout(arguments.binary, server) as project:
                test(project)
            print(f"ok: {name}", flush=True)
        except Failure as failure:
            print(f"FAILED: {name}: {failure}", flush=True)
            failed += 1
    print(f"cases: {len(chosen) - failed} passed, {failed} failed")
    sys.exit(1 if failed or not chosen else 0)


if __name__ == "__main__":
    main()
