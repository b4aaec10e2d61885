"""Set up the checkout's environment, unless it is up to date. Every target of make starts here."""

import argparse
import shutil
import sqlite3
import tomllib
from pathlib import Path

from tooling import console, installer, lock

ROOT = Path(__file__).resolve().parent.parent  # tooling.project needs a package, PyYAML
LAB_SETTINGS = "tooling/lab-overrides.json"


def ranges(*groups: str) -> list[str]:
    """From pyproject.toml. A group is "library", one of its extras, or a dependency group."""
    file = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    known = {"library": file["project"]["dependencies"]}
    known |= file["project"]["optional-dependencies"] | file["dependency-groups"]
    return [line for group in groups for line in known[group]]


def for_the_book() -> installer.Packages:
    return installer.Packages(
        name="book",
        sources=["requirements.txt", "pyproject.toml", LAB_SETTINGS],
        pins=installer.requirements(ROOT / "requirements.txt"),
        ranges=ranges("library", "simulate", "book"),
        modules=[*installer.MODULES, "jupyter_book", "jupytext", "sympy", "yaml", "z3"],
        # An isolated build would start another pip, which would follow a target in pip.conf.
        last=["--no-deps", "--no-build-isolation", "--editable", "."],
    )


def for_the_tests() -> installer.Packages:
    return installer.Packages(
        name="test",
        sources=["requirements.txt", "pyproject.toml", "tests/requirements.txt"],
        # With the book's, or pip would choose a Numba of its own where ours was left out.
        pins=[*for_the_book().pins, *installer.requirements(ROOT / "tests" / "requirements.txt")],
        ranges=ranges("test"),
        modules=["hypothesis", "mypy", "playwright", "pypdf", "pytest"],
    )


def set_up(environment: installer.Environment, packages: installer.Packages, exact: bool) -> None:
    if environment.has(packages, exact):
        return
    with lock.held(ROOT / "_build"):
        if environment.has(packages, exact):  # the build that we waited for has done it
            return
        console.say(f"Installing the {packages.name} packages into {environment.home}")
        environment.install(packages, exact)
        settings = environment.home / "share" / "jupyter" / "lab" / "settings"
        settings.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / LAB_SETTINGS, settings / "overrides.json")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.install", description=__doc__)
    parser.add_argument("what", nargs="?", choices=["book", "test"], default="book")
    parser.add_argument("--venv", type=Path, default=Path(".venv"), help="default: .venv")
    parser.add_argument("--exact", action="store_true", help="the pins or nothing")
    options = parser.parse_args()
    environment = installer.Environment(ROOT, options.venv)
    with console.brief_errors(installer.InstallError, FileNotFoundError):
        wanted = [for_the_book(), for_the_tests()] if options.what == "test" else [for_the_book()]
        try:
            for packages in wanted:
                set_up(environment, packages, options.exact)
        except (OSError, sqlite3.OperationalError) as error:
            raise installer.unfit_folder(ROOT, error) from None


if __name__ == "__main__":
    main()
