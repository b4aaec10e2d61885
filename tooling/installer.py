"""The one way in which make and a zip's run.py set up their environment.

1. Install the pins, as wheels only.
2. If that fails, install the newest final releases that fit our ranges.
3. If that fails, do the same without Numba, which can lag a new Python by months.

Pip's message is never read, since it has the same words for a missing wheel and for an index that
is down. This file runs before anything is installed, so it needs only the standard library.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
import venv
from dataclasses import dataclass, field
from pathlib import Path

from tooling import console

OLDEST = (3, 11)
PINNED_FOR = ["3.11", "3.12", "3.13", "3.14", "3.15"]  # a record for make wheels, and no limit
# What a chapter imports, and what runs one.
MODULES = [
    *("numpy", "scipy.integrate", "matplotlib.figure", "ipywidgets", "anywidget", "cloudpickle"),
    *("ipykernel", "jupyterlab", "papermill"),
]
NUMBA = re.compile(r"(numba|py-pde)\b")  # it, and the one package of the tests that needs it
PRE_RELEASE = re.compile(r"\d\.?(a|b|rc|dev)\d")
MADE_IN = re.compile(r"^command = .* -m venv (?:--\S+ )*(.+)", re.MULTILINE)  # in pyvenv.cfg
IDENTITY = "import os, sys; print(ascii(os.path.realpath(sys.base_prefix)), sys.version)"
NOT_INSTALLED = "The packages were not installed: pip gives its reason above."
FALLING_BACK = (
    "The pinned packages could not be installed, so the newest releases that fit are being tried."
)
FELL_BACK = (
    "Those releases are installed. Each of the paper's figures is still checked as it is drawn.\n"
    "To go back to the pins, delete {home} and start again with Python "
    f"{PINNED_FOR[0]} to {PINNED_FOR[-1]} (to 3.13 on an Intel Mac)."
)
WITHOUT_NUMBA = (
    "Numba could not be installed for this Python, so it is left out. "
    "The paper's chapters run without it, but nothing can simulate."
)


class InstallError(Exception):
    """Its text is for the reader."""


@dataclass(frozen=True)
class Packages:
    """What is installed in one go. Paths are relative to the folder of the book."""

    name: str  #: NAME.stamp in the environment records the install.
    sources: list[str]  #: The files whose change calls for another install.
    pins: list[str]  #: As pip's arguments.
    ranges: list[str]  #: One requirement each.
    modules: list[str]  #: These must import afterwards, and so must Numba if it is in the ranges.
    last: list[str] = field(default_factory=list)  #: Pip's arguments for one more install.


def requirements(file: Path) -> list[str]:
    """The file's lines, without its comments and pip's options."""
    lines = (line.partition("#")[0].strip() for line in file.read_text("utf-8").splitlines())
    return [line for line in lines if line and not line.startswith("-")]


def _has_numba(ranges: list[str]) -> bool:
    return any(map(NUMBA.match, ranges))


def check_python() -> None:
    if sys.version_info[:2] < OLDEST:
        raise InstallError(
            f"The book needs Python {OLDEST[0]}.{OLDEST[1]} or later, and this is "
            f"{sys.version_info[0]}.{sys.version_info[1]}. Install a newer one from "
            "https://www.python.org/downloads/ and start again with it."
        )


def in_ci() -> bool:
    return os.environ.get("CI", "").lower() not in ("", "0", "false")


def unfit_folder(folder: Path, error: Exception) -> InstallError:
    return InstallError(
        f"Move the folder {folder} to a place where you may write, on a drive that has room and "
        f"allows links, such as your home folder. Here it cannot be set up: {error}"
    )


class Environment:
    """A virtual environment of this Python in ``home``, for the book in ``folder``."""

    def __init__(self, folder: Path, home: Path) -> None:
        self.folder, self.home = folder, folder / home
        self.scripts = self.home / ("Scripts" if os.name == "nt" else "bin")
        self.python = self.scripts / "python"
        self._unfinished = self.home / "unfinished.txt"

    def _run(self, *arguments: str) -> None:
        """Run its Python, with the reader's index and proxy but none of their Python settings."""
        variables = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "MPL"))}
        variables.update(PYTHONUTF8="1", PYTHONSAFEPATH="1", PIP_PRE="0")
        done = subprocess.run(
            [str(self.python), *arguments], cwd=self.folder, env=variables, stderr=subprocess.PIPE
        )
        if done.returncode:
            raise InstallError(done.stderr.decode("utf-8", "replace").strip())

    def pip(self, command: str, *arguments: str) -> None:
        self._run("-m", "pip", command, "--quiet", "--disable-pip-version-check", *arguments)

    def pip_install(self, *arguments: str) -> None:
        # Each of these overrides a setting in pip.conf that would send the packages elsewhere.
        here = ["--no-user", "--target=", f"--prefix={self.home}", f"--root={self.home.anchor}"]
        self.pip("install", "--only-binary=:all:", *here, *arguments)

    def flaw(self) -> str:
        """Why an environment that is there must be made again, or "" if it need not."""
        settings = self.home / "pyvenv.cfg"
        if not settings.exists():
            return ""
        if self._unfinished.exists():
            return "was left unfinished"
        # It holds absolute paths, so a copy would run the original's code.
        made_in = MADE_IN.search(settings.read_text("utf-8"))
        if made_in and Path(made_in[1]).resolve() != self.home.resolve():
            return "was copied or moved here"
        try:
            has, wanted = (
                subprocess.check_output([str(python), "-I", "-c", IDENTITY])
                for python in (self.python, sys.executable)
            )
        except (OSError, subprocess.CalledProcessError):
            return "has lost its interpreter"
        return "" if has == wanted else "has another interpreter"

    def create(self) -> None:
        flaw = self.flaw()
        if flaw:
            console.say(f"{self.home} {flaw}: setting it up again")
        elif any(self.scripts.glob("pip*")):
            return
        try:
            venv.create(self.home, clear=bool(flaw), symlinks=os.name != "nt", with_pip=True)
        except (OSError, ValueError) as error:
            raise unfit_folder(self.folder, error) from None
        except subprocess.CalledProcessError as error:
            said = (error.output or b"").decode(errors="replace").strip().rpartition("\n")[2]
            raise InstallError(
                f"Python could not put pip into {self.home}: {said or error}"
            ) from None

    def _stamp(self, packages: Packages) -> Path:
        return self.home / f"{packages.name}.stamp"

    def _record(self, packages: Packages, pinned: bool) -> bytes:
        contents = [(self.folder / name).read_bytes() for name in packages.sources]
        digest = hashlib.sha256(b"\0".join(contents)).hexdigest()
        return f"{'pins' if pinned else 'ranges'} {digest}\n".encode()

    def has(self, packages: Packages, exact: bool) -> bool:
        accepted = [self._record(packages, pinned) for pinned in (True, exact or in_ci())]
        stamp = self._stamp(packages)
        return stamp.exists() and stamp.read_bytes() in accepted and not self.flaw()

    def _attempt(self, packages: Packages, arguments: list[str], numba: bool) -> None:
        """Only an interruption, or packages that do not import, leave the mark of unfinished."""
        self._unfinished.touch()
        try:
            self.pip_install(*arguments)
        except InstallError:
            self._unfinished.unlink()
            raise
        self._stamp(packages).unlink(missing_ok=True)
        if packages.last:
            self.pip_install(*packages.last)
        modules = [*packages.modules, "numba"] if numba else packages.modules
        self._run("-c", f"import {', '.join(modules)}")
        self._unfinished.unlink()

    def _final_releases(self, ranges: list[str]) -> list[str]:
        """The newest that fit together, as pins. Pip would take a beta where it finds no other."""
        with tempfile.TemporaryDirectory() as scratch:
            report, refused = Path(scratch, "report.json"), Path(scratch, "refused.txt")
            options = ["--dry-run", "--upgrade", f"--report={report}", f"--constraint={refused}"]
            early: list[str] = []
            while True:
                refused.write_text("\n".join(early), "utf-8")
                self.pip_install(*options, *ranges)
                chosen = [entry["metadata"] for entry in json.loads(report.read_bytes())["install"]]
                found = [each for each in chosen if PRE_RELEASE.search(each["version"])]
                if not found:
                    return [f"{each['name']}=={each['version']}" for each in chosen]
                early += [f"{each['name']}!={each['version']}" for each in found]

    def _drop_numba_unless_it_imports(self) -> None:
        try:
            self._run("-c", "import numba")
        except InstallError:
            self.pip("uninstall", "--yes", "numba")
            console.say(WITHOUT_NUMBA)

    def _fall_back(self, packages: Packages) -> None:
        def attempt(ranges: list[str]) -> None:
            self._attempt(packages, [*ranges, *self._final_releases(ranges)], _has_numba(ranges))

        console.say(FALLING_BACK)
        try:
            attempt(packages.ranges)
        except InstallError:
            if not _has_numba(packages.ranges):
                raise
            attempt([line for line in packages.ranges if not NUMBA.match(line)])
            self._drop_numba_unless_it_imports()
        console.say(FELL_BACK.format(home=self.home))

    def _pins_or_ranges(self, packages: Packages, exact: bool) -> bool:
        """Whether it was the pins."""
        try:
            self._attempt(packages, packages.pins, _has_numba(packages.ranges))
        except InstallError:
            if exact or in_ci():
                raise
            self._fall_back(packages)
            return False
        return True

    def install(self, packages: Packages, exact: bool) -> None:
        """With ``exact``, and in CI, it is the pins or nothing."""
        self.create()
        try:
            pinned = self._pins_or_ranges(packages, exact)
        except InstallError as reason:
            raise InstallError(f"{reason}\n{NOT_INSTALLED}") from None
        self._stamp(packages).write_bytes(self._record(packages, pinned))
