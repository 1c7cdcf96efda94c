"""Runs el_eiffel against a test server, and looks at what that leaves there."""

import json
import os
import shutil
import stat
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ftp_servers import LOOPBACK, USER, Server, scratch

STATE_PREFIX = ".el_eiffel."
KEPT_PREFIX = ".el_eiffel.kept."
SERVER_LIST = ".el_eiffel.server"

Files = dict[str, bytes]


class Failure(Exception):
    """The tool did not do what it should."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


@dataclass(frozen=True)
class Run:
    code: int
    printed: str

    def exits(self, code: int) -> "Run":
        require(self.code == code, f"exit {self.code}, and not {code}:\n{self.printed}")
        return self

    def says(self, words: str) -> "Run":
        require(words in self.printed, f"`{words}` is not in:\n{self.printed}")
        return self


class Checkout:
    """A project whose site is mostly the files in its `static` folder, or else one that is built already."""

    def __init__(self, binary: Path, server: Server, root: Path, site: Path | None) -> None:
        self.binary = binary.resolve()
        self.server = server
        self.root = root
        self.site = site.resolve() if site else root / "site"
        self.name = "Site"
        self.host = LOOPBACK
        self.ftp_site: dict[str, object] = {}
        """Keys beside `url` and `ca_file`."""
        self.hold({})

    def hold(self, files: Files) -> "Checkout":
        """Makes these the static files."""
        static = self.root / "static"
        shutil.rmtree(static, ignore_errors=True)
        static.mkdir()
        for name, content in files.items():
            (static / name).parent.mkdir(parents=True, exist_ok=True)
            (static / name).write_bytes(content)
        return self

    def start(self, *arguments: str) -> subprocess.Popen[str]:
        server = self.server
        ftp_site = {"url": f"{server.scheme}://{USER}@{self.host}:{server.port}/~/{server.folder.name}"}
        if server.has_tls:
            ftp_site["ca_file"] = str(server.certificate)
        config = {"name": self.name, "root_dir": ".", "output_dir": str(self.site), "static_dir": "static"}
        text = json.dumps({**config, "ecf_list": [], "ftp_site": {**ftp_site, **self.ftp_site}})
        (self.root / "el_eiffel.yaml").write_text(text)  # JSON is YAML.
        return self.spawn([self.binary, *arguments], {"EL_EIFFEL_FTP_PASSWORD": server.password})

    def spawn(self, command: list[str | Path], variables: dict[str, str]) -> subprocess.Popen[str]:
        """Starts `command` in the checkout, with the server's own `ssh` first on the path."""
        path = f"{self.server.home / 'bin'}{os.pathsep}{os.environ['PATH']}"
        return subprocess.Popen(
            command,
            cwd=self.root,
            env={"PATH": path, "HOME": str(self.root), **variables},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def finish(self, process: subprocess.Popen[str]) -> Run:
        """Every run is also a check that the secrets are not printed."""
        printed, _ = process.communicate()
        require(not any(secret in printed for secret in self._secrets()), "a password or a key was printed")
        return Run(process.returncode, printed)

    def run(self, *arguments: str) -> Run:
        return self.finish(self.start(*arguments))

    def deploy(self, *options: str) -> Run:
        """Publishes, and requires that the server then equals the site."""
        run = self.run("publish", *options).exits(0)
        self.require_mirrored()
        return run

    def files(self) -> Files:
        """The published site, without the tool's local state."""
        return {name: content for name, content in read(self.site).items() if not name.startswith(STATE_PREFIX)}

    def differences(self, beside: Files | None = None) -> list[str]:
        """The paths at which the server does not hold just the site, its list, kept files and `beside`."""
        wanted = {**(beside or {}), **self.files()}
        served = read(self.server.folder)
        served = {name: content for name, content in served.items() if KEPT_PREFIX not in name}
        differing = [name for name in wanted.keys() | served.keys() if wanted.get(name) != served.get(name)]
        empty = [path for path in self.server.folder.rglob("*") if path.is_dir() and not any(path.iterdir())]
        return sorted({*differing, *map(str, empty)} - {SERVER_LIST})

    def require_mirrored(self, beside: Files | None = None) -> None:
        differing = self.differences(beside)
        require(not differing, f"the server differs at {len(differing)} paths, such as {differing[:5]}")
        for path in [self.server.folder, *self.server.folder.rglob("*")]:
            needed = stat.S_IROTH | stat.S_IXOTH if path.is_dir() else stat.S_IROTH
            require(path.stat().st_mode & needed == needed, f"the web server's user cannot read {path}")

    def require_no_secret_in_files(self) -> None:
        secrets = [secret.encode() for secret in self._secrets()]
        for folder in (self.root, self.site, self.server.folder):
            for name, content in read(folder).items():
                require(not any(secret in content for secret in secrets), f"a password or a key is in {name}")

    def _secrets(self) -> list[str]:
        key = self.server.home / "user_key"
        key_lines = key.read_text().splitlines() if key.exists() else []
        return [self.server.password, *(line for line in key_lines if len(line) > 60)]


@contextmanager
def checkout(binary: Path, server: Server, site: Path | None = None) -> Iterator[Checkout]:
    with scratch() as root:
        yield Checkout(binary, server, root, site)


@contextmanager
def busy_cores() -> Iterator[None]:
    """Keeps every core busy, so that a server handles its sockets late and in another order."""
    spinners = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count() or 1)]
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()


def read(folder: Path) -> Files:
    """Leaves out what vanishes while it is read, so it may watch a sync at work."""
    files = {}
    for parent, _, names in os.walk(folder):
        for name in names:
            path = Path(parent, name)
            try:
                files[str(path.relative_to(folder))] = path.read_bytes()
            except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
                continue
    return files
