#!/usr/bin/env python3
"""Builds the files of a release for one platform: a wheel and an archive, each with its checksum.

Needs the packages of packaging/requirements.txt.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
SHELLS = ["bash", "zsh", "fish", "powershell"]


def build_wheel(target: str, profile: str, folder: Path, cargo_options: list[str]) -> Path:
    command = ["maturin", "build", "--locked", "--target", target, "--profile", profile, "--out", str(folder)]
    if "linux" in target:
        # Zig links against the C library of 2014, so the program starts on older systems than this one.
        command += ["--zig", "--compatibility", "manylinux2014"]
    # The tools lie beside this Python, even if its environment is not activated.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(command + cargo_options, cwd=PROJECT, env={**os.environ, "PATH": path}, check=True)
    [wheel] = folder.glob("*.whl")
    return wheel


def build_archive(wheel: Path, target: str, runner: list[str]) -> Path:
    """Packs the wheel's program with its man page and completions, beside the wheel."""
    is_for_windows = "windows" in target
    version = wheel.name.split("-")[1]
    content = wheel.with_name(f"el_eiffel-v{version}-{target}")
    content.mkdir()

    program = content / ("el_eiffel.exe" if is_for_windows else "el_eiffel")
    with zipfile.ZipFile(wheel) as files:
        program.write_bytes(files.read(f"el_eiffel-{version}.data/scripts/{program.name}"))
    program.chmod(0o755)

    arguments_by_ending = {"1": ["man"], **{shell: ["completions", shell] for shell in SHELLS}}
    for ending, arguments in arguments_by_ending.items():
        with (content / f"el_eiffel.{ending}").open("wb") as file:
            subprocess.run([*runner, program, *arguments], stdout=file, check=True)
    for name in ["README.md", "LICENSE"]:
        shutil.copy(PROJECT / name, content)
    return Path(shutil.make_archive(str(content), "zip" if is_for_windows else "gztar", content.parent, content.name))


def copy_with_checksum(file: Path, folder: Path) -> None:
    """The checksum's file has the form that `sha256sum --check` reads."""
    shutil.copy(file, folder)
    digest = hashlib.sha256(file.read_bytes()).hexdigest()
    (folder / f"{file.name}.sha256").write_bytes(f"{digest}  {file.name}\n".encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", help="as Rust names it, such as x86_64-unknown-linux-gnu")
    parser.add_argument("out", type=Path, help="the folder for the files")
    parser.add_argument("--profile", default="release", help="Cargo's profile")
    parser.add_argument("--runner", action="append", default=[], help="a program that runs the target's, such as wine")
    arguments, cargo_options = parser.parse_known_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        wheel = build_wheel(arguments.target, arguments.profile, Path(scratch), cargo_options)
        for file in (wheel, build_archive(wheel, arguments.target, arguments.runner)):
            copy_with_checksum(file, arguments.out)


if __name__ == "__main__":
    main()
