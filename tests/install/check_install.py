#!/usr/bin/env python3
"""Installs the files of a Linux release in each way that the manual gives, with no Rust on the PATH.

Usage: check_install.py FOLDER, where FOLDER is the output of scripts/release.py.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import threading
import tomllib
import unittest
import zipfile
from functools import partial
from hashlib import sha256
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import yaml

PROJECT = Path(__file__).resolve().parents[2]
TOOLS = Path(sys.executable).parent
FILES = Path(sys.argv.pop(1)).resolve()
PACKAGE = tomllib.loads((PROJECT / "Cargo.toml").read_text())["package"]
TAG = f"v{PACKAGE['version']}"
TARGET = f"{platform.machine()}-unknown-linux-gnu"
ARCHIVE = f"el_eiffel-{TAG}-{TARGET}.tar.gz"


class InHome(unittest.TestCase):
    """Runs commands in a new home folder. Its `cargo` only records that it was called."""

    def setUp(self) -> None:
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.cargo = self.home / "bin/cargo"
        self.cargo.parent.mkdir()
        self.cargo.write_text('#!/bin/sh\necho "$@" > "$HOME/compiled"\n')
        self.cargo.chmod(0o755)
        self.variables = {"HOME": str(self.home), "PATH": f"{self.cargo.parent}:{os.defpath}"}

    def call(self, *command: str | Path, succeeds: bool = True) -> str:
        run = subprocess.run(command, check=False, cwd=self.home, env=self.variables, capture_output=True, text=True)
        self.assertEqual(run.returncode == 0, succeeds, run.stdout + run.stderr)
        return run.stdout + run.stderr

    def assert_publishes(self, *command: str | Path) -> None:
        site = tempfile.mkdtemp(dir=self.home)
        self.call(*command, "publish", PROJECT / "sample", "--output", site)
        self.assertIn("PILE", Path(site, "all-classes.html").read_text())
        self.assertFalse((self.home / "compiled").exists())


class Wheel(InHome):
    def test_pip(self) -> None:
        self.call(sys.executable, "-m", "venv", "venv")
        self.call("venv/bin/pip", "install", "--no-index", "--find-links", FILES, "el_eiffel")
        self.assert_publishes("venv/bin/el_eiffel")
        self.assert_publishes("venv/bin/el-eiffel")

    def test_pipx(self) -> None:
        # With uv at hand, pipx has no need to download pip.
        self.variables["PATH"] += f":{TOOLS}"
        self.call(TOOLS / "pipx", "install", *FILES.glob("*manylinux2014*.whl"))
        self.assert_publishes(".local/bin/el_eiffel")
        self.assert_publishes(".local/bin/el-eiffel")

    def test_uvx(self) -> None:
        for name in ["el_eiffel", "el-eiffel"]:
            self.assert_publishes(TOOLS / "uvx", "--python", sys.executable, "--no-index", "--find-links", FILES, name)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


class WithRelease(InHome):
    """Serves the files on loopback, at the paths that GitHub gives them."""

    def setUp(self) -> None:
        super().setUp()
        root = self.home / "server"
        self.release = shutil.copytree(FILES, root / "owner/el_eiffel/releases/download" / TAG)
        server = self.enterContext(HTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=str(root))))
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.shutdown)
        self.server_url = f"http://127.0.0.1:{server.server_port}"

    def damage_archive(self) -> None:
        """An archive with zeros at its end still unpacks, so only the checksum can tell."""
        with (self.release / ARCHIVE).open("ab") as archive:
            archive.write(bytes(512))


class Action(WithRelease):
    def download(self, ref: str = TAG, system: str = "Linux", succeeds: bool = True) -> bool:
        """Runs the step of action.yml, and returns whether it told the later steps not to compile."""
        steps = yaml.safe_load((PROJECT / "action.yml").read_text())["runs"]["steps"]
        [step] = [step for step in steps if step.get("id") == "download"]
        context = {"${{ github.action_repository }}": "owner/el_eiffel", "${{ github.action_ref }}": ref}
        outputs = self.home / "outputs"
        outputs.write_text("")
        self.variables |= {name: context[expression] for name, expression in step["env"].items()}
        self.variables |= {
            "GITHUB_ACTION_PATH": str(PROJECT),
            "GITHUB_OUTPUT": str(outputs),
            "GITHUB_SERVER_URL": self.server_url,
            "RUNNER_ARCH": "ARM64" if system == "Linux" and platform.machine() == "aarch64" else "X64",
            "RUNNER_OS": system,
            "RUNNER_TEMP": str(self.home),
        }
        self.call("bash", "-c", step["run"], succeeds=succeeds)
        return "found=true" in outputs.read_text()

    def test_it_downloads_the_program(self) -> None:
        self.assertTrue(self.download())
        self.assert_publishes("el_eiffel/bin/el_eiffel")

    def test_it_unpacks_a_zip_for_windows(self) -> None:
        name = f"el_eiffel-{TAG}-x86_64-pc-windows-msvc"
        archive = self.release / f"{name}.zip"
        with zipfile.ZipFile(archive, "w") as files:
            files.writestr(f"{name}/el_eiffel.exe", "program")
        Path(f"{archive}.sha256").write_text(f"{sha256(archive.read_bytes()).hexdigest()}  {archive.name}\n")
        self.assertTrue(self.download(system="Windows"))
        self.assertEqual((self.home / "el_eiffel/bin/el_eiffel.exe").read_text(), "program")

    def test_it_compiles_where_there_is_no_archive(self) -> None:
        for ref in ["v99.0.0", "main", "v/topic", ""]:
            self.assertFalse(self.download(ref))
        self.assertFalse(self.download(system="macOS"))

    def test_it_refuses_a_damaged_archive(self) -> None:
        self.damage_archive()
        self.download(succeeds=False)
        self.assertFalse((self.home / "el_eiffel").exists())

    def test_it_refuses_an_archive_without_a_checksum(self) -> None:
        (self.release / f"{ARCHIVE}.sha256").unlink()
        self.download(succeeds=False)


class GitLab(WithRelease):
    PROGRAM = ".el_eiffel-tool/bin/el_eiffel"

    def install(self, version: str = TAG, succeeds: bool = True) -> None:
        blocks = (PROJECT / "docs/ci.md").read_text().split("```")
        [start] = [block.removeprefix("yaml") for block in blocks if "before_script" in block]
        self.variables |= {"EL_EIFFEL_REPOSITORY": f"{self.server_url}/owner/el_eiffel", "EL_EIFFEL_VERSION": version}
        self.call("bash", "-ec", "\n".join(yaml.safe_load(start)["default"]["before_script"]), succeeds=succeeds)

    def test_it_downloads_the_program(self) -> None:
        self.install()
        self.assert_publishes(self.PROGRAM)

    def test_it_compiles_where_there_is_no_archive(self) -> None:
        self.install("v99.0.0")
        self.assertIn("--tag v99.0.0", (self.home / "compiled").read_text())

    def test_it_refuses_a_damaged_archive(self) -> None:
        self.damage_archive()
        self.install(succeeds=False)
        self.assertFalse((self.home / self.PROGRAM).exists() or (self.home / "compiled").exists())


class Binstall(WithRelease):
    def test_the_metadata_leads_to_the_program(self) -> None:
        values = {"repo": f"{self.server_url}/owner/el_eiffel", "target": TARGET, "archive-suffix": ".tar.gz"}
        values |= {"name": PACKAGE["name"], "version": PACKAGE["version"], "bin": "el_eiffel", "binary-ext": ""}

        def expanded(key: str) -> str:
            template: str = PACKAGE["metadata"]["binstall"][key]
            return template.replace("{ ", "{").replace(" }", "}").format_map(values)

        self.call("curl", "--fail", "--output", "archive", expanded("pkg-url"))
        self.call("tar", "xzf", "archive")
        self.assert_publishes(expanded("bin-dir"))


if __name__ == "__main__":
    unittest.main()
