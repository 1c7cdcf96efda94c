"""Runs the program of a Windows archive under Wine, with no Rust on the PATH. scripts/windows.sh calls this.

Usage: check_windows.py ARCHIVE LINUX_PROGRAM FOLDER...

On each folder, the two programs must write the same bytes and print the same messages.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
import urllib.error
import urllib.request
from hashlib import sha256
from pathlib import Path

ARCHIVE, LINUX_PROGRAM, *FOLDERS = (Path(argument).resolve() for argument in sys.argv[1:])
SAMPLE = Path(__file__).resolve().parents[2] / "sample"
VARIABLES = {"PATH": os.defpath, "LANG": "C.UTF-8", "WINEDEBUG": "-all", "WINEPREFIX": os.environ["WINEPREFIX"]}
COMMANDS = [
    "publish --no-sync --output ../out/site",
    "publish --no-sync --output ../out/site",
    "export --output ../out/export",
    "check --coverage",
    "check --format json",
    "check --format github",
    "api --contracts",
]


def digests(folder: Path) -> dict[str, str]:
    """The cache is left out, since it belongs to one build of the program."""
    files = [it for it in folder.rglob("*") if it.is_file() and it.name != ".el_eiffel.cache"]
    return {str(file.relative_to(folder)): sha256(file.read_bytes()).hexdigest() for file in files}


class UnderWine(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.unpack_archive(ARCHIVE, self.scratch)
        self.windows: list[str | Path] = ["wine", self.scratch / ARCHIVE.stem / "el_eiffel.exe"]
        self.root = self.scratch / "Work Folder"
        self.log = self.scratch / "log"
        shutil.copytree(SAMPLE, self.root)

    def start(self, program: list[str | Path], line: str) -> subprocess.Popen[bytes]:
        """Output goes to a file, because Wine's server would hold a pipe open."""
        with self.log.open("wb") as log:
            return subprocess.Popen([*program, *line.split()], cwd=self.root, env=VARIABLES, stdout=log, stderr=log)

    def printed_by(self, program: list[str | Path], line: str) -> str:
        code = self.start(program, line).wait()
        return re.sub(r" in [\d.]+ s:", ":", self.log.read_text()) + f"exit {code}"

    def assert_same_on_both_systems(self, lines: list[str]) -> None:
        results = []
        for program in (self.windows, [LINUX_PROGRAM]):
            shutil.rmtree(self.scratch / "out", ignore_errors=True)
            printed = "\n".join(self.printed_by([*program], line) for line in lines)
            results.append({*enumerate(printed.splitlines()), *digests(self.scratch / "out").items()})
            self.assertTrue((self.scratch / "out/site/index.html").exists(), printed)
        on_windows, on_linux = results
        self.assertEqual(sorted(map(str, on_windows - on_linux))[:5], sorted(map(str, on_linux - on_windows))[:5])

    def test_each_folder_gives_the_same_bytes_and_messages(self) -> None:
        for folder in FOLDERS:
            with self.subTest(folder.name):
                shutil.rmtree(self.root)
                shutil.copytree(folder, self.root)
                self.assert_same_on_both_systems(COMMANDS)

    def test_faults_and_letter_case_give_the_same(self) -> None:
        (self.root / "library/core/math/money.e").write_text("class MONEY inherit 1 end")
        (self.root / "guide/index.md").write_text("[a](Refunds.wiki) [b](../Library/core.ecf)")
        (self.root / "el_eiffel.yaml").write_text("ecf_list: ['Library\\Core.ecf']\nguides: [Guide]")
        self.assert_same_on_both_systems([*COMMANDS, "show money"])
        self.assertIn("file=library/core/math/money.e,", self.printed_by(self.windows, "check --format github"))

    def test_a_dry_run_changes_nothing(self) -> None:
        (self.root / "site").mkdir()
        self.assertIn("exit 0", self.printed_by(self.windows, "publish --dry-run"))
        self.assertEqual(list((self.root / "site").iterdir()), [])

    def test_serve_hides_the_state_in_any_spelling(self) -> None:
        server = self.start(self.windows, "serve --port 0")
        self.addCleanup(server.wait)
        self.addCleanup(server.kill)
        while not (address := re.search(r"http://\S+", self.log.read_text())):
            self.assertIsNone(server.poll(), self.log.read_text())
            time.sleep(0.1)
        client = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.assertIn(b"<title>", client.open(address[0]).read())
        for name in (".el_eiffel.manifest", ".EL_EIFFEL.manifest"):
            with self.assertRaisesRegex(urllib.error.HTTPError, "404"):
                client.open(address[0] + name)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
