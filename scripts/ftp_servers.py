"""Real FTP servers on loopback, and the means to sync a published site to them."""

import filecmp
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

LOOPBACK = "127.0.0.1"
USER = "anonymous"  # vsftpd serves any other name only from a system account.
MANIFESTS = {".el_eiffel.manifest", ".el_eiffel.server"}


@dataclass(frozen=True)
class Server:
    scheme: str
    port: int
    password: str
    folder: Path
    """Where the site lands on this machine."""
    ca_file: Path | None


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="el_eiffel-ftp-") as name:
        yield Path(name)


@contextmanager
def vsftpd(scheme: str = "ftp", **settings: str | int) -> Iterator[Server]:
    with scratch() as home:
        server = _prepare(home, scheme)
        (home / "passwords").write_text(server.password + "\n")
        switches = """listen run_as_launching_user anonymous_enable secure_email_list_enable write_enable
            anon_upload_enable anon_mkdir_write_enable anon_other_write_enable"""
        if server.ca_file:
            switches += " ssl_enable allow_anon_ssl force_anon_logins_ssl force_anon_data_ssl require_ssl_reuse"
        config: dict[str, str | int | Path] = {
            **dict.fromkeys(switches.split(), "YES"),
            "listen_address": LOOPBACK,
            "listen_port": server.port,
            "implicit_ssl": "YES" if scheme == "ftps" else "NO",
            "rsa_cert_file": home / "server.pem",
            "rsa_private_key_file": home / "server.key",
            "email_password_file": home / "passwords",
            "anon_root": server.folder.parent,
            "anon_umask": "022",
            "seccomp_sandbox": "NO",
            **settings,
        }
        (home / "vsftpd.conf").write_text("".join(f"{key}={value}\n" for key, value in config.items()))
        # In this mode vsftpd has the rights of whoever starts it, which should not be root's.
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            for path in [home, *home.rglob("*")]:
                shutil.chown(path, user)
        program = shutil.which("vsftpd") or "/usr/sbin/vsftpd"
        with _running([program, str(home / "vsftpd.conf")], server.port, user):
            yield server


@contextmanager
def pyftpdlib(scheme: str = "ftp") -> Iterator[Server]:
    with scratch() as home:
        server = _prepare(home, scheme)
        command = [sys.executable, "-m", "pyftpdlib", "--write", f"--directory={server.folder.parent}"]
        command += [f"--interface={LOOPBACK}", f"--port={server.port}"]
        if server.ca_file:
            command += ["--tls", "--tls-control-required", "--tls-data-required"]
            command += [f"--certfile={home / 'server.pem'}", f"--keyfile={home / 'server.key'}"]
        with _running(command, server.port):
            yield server


def _prepare(home: Path, scheme: str) -> Server:
    (home / "root").mkdir()
    with socket.create_server((LOOPBACK, 0)) as probe:
        port = probe.getsockname()[1]
    ca_file = None if scheme == "ftp" else _issue_certificate(home)
    return Server(scheme, port, secrets.token_hex(12), home / "root" / "www", ca_file)


def _issue_certificate(home: Path) -> Path:
    """Writes server.pem and server.key, and returns the certificate of the CA that signed them."""
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1"
    for arguments in (
        "-subj /CN=ca -keyout ca.key -out ca.pem",
        "-subj /CN=server -keyout server.key -out server.pem -CA ca.pem -CAkey ca.key"
        + f" -addext subjectAltName=IP:{LOOPBACK} -addext basicConstraints=CA:FALSE",
    ):
        subprocess.run(f"{request} {arguments}".split(), cwd=home, check=True, capture_output=True)
    return home / "ca.pem"


@contextmanager
def _running(command: list[str], port: int, user: str | None = None) -> Iterator[None]:
    with subprocess.Popen(command, user=user, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 20
            while not _is_listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    sys.exit(f"did not start: {' '.join(command)}")
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


def sync(binary: Path, site: Path, server: Server, *options: str, host: str = LOOPBACK, **ftp_site: object) -> str:
    """Runs `el_eiffel sync` and returns all that it printed. Exits if it fails or shows the password."""
    ftp_site["url"] = f"{server.scheme}://{USER}@{host}:{server.port}/~/{server.folder.name}"
    if server.ca_file:
        ftp_site["ca_file"] = str(server.ca_file)
    with scratch() as folder:
        config = folder / "config.yaml"
        settings = {"name": "Site", "root_dir": ".", "output_dir": str(site.resolve()), "ecf_list": []}
        config.write_text(json.dumps({**settings, "ftp_site": ftp_site}))  # JSON is YAML.
        run = subprocess.run(
            [binary.resolve(), "sync", config, *options],
            env={**os.environ, "EL_EIFFEL_FTP_PASSWORD": server.password},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
    printed = run.stdout + run.stderr
    if server.password in printed:
        sys.exit("the password was printed")
    if run.returncode != 0:
        sys.exit(f"sync exited with {run.returncode}:\n{printed}")
    return printed


def files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()} - MANIFESTS


def site_files(site: Path) -> set[str]:
    """The files of a published site, without the tool's local state."""
    return {name for name in files_in(site) if not name.startswith(".el_eiffel.")}


def require_equal(site: Path, copy: Path) -> None:
    ours, theirs = site_files(site), files_in(copy)
    changed = {name for name in ours & theirs if not filecmp.cmp(site / name, copy / name, shallow=False)}
    if differing := sorted((ours ^ theirs) | changed):
        sys.exit(f"{len(differing)} files differ between the site and the server, such as {differing[:5]}")
