"""Check that pip finds a wheel for every pin on each platform that the docs name."""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import dataclass

from packaging.requirements import Requirement

from tooling import console, installer, project

PYTHONS = installer.PINNED_FOR


@dataclass(frozen=True)
class Platform:
    tags: list[str]  #: Of the oldest system that is promised.
    sys_platform: str
    machine: str
    pythons: list[str]

    def markers(self, python: str) -> dict[str, str]:
        systems = {"linux": "Linux", "darwin": "Darwin", "win32": "Windows"}
        return {
            "sys_platform": self.sys_platform,
            "platform_system": systems[self.sys_platform],
            "os_name": "nt" if self.sys_platform == "win32" else "posix",
            "platform_machine": self.machine,
            "python_version": python,
            "python_full_version": f"{python}.9",
        }


def _linux(machine: str) -> Platform:
    # pip derives the older tags from a macOS tag, but not from one of glibc.
    tags = [f"manylinux_2_{minor}_{machine}" for minor in range(28, 4, -1)]
    return Platform([*tags, f"manylinux2014_{machine}"], "linux", machine, PYTHONS)


PLATFORMS = {
    "linux-x86_64": _linux("x86_64"),
    "linux-aarch64": _linux("aarch64"),
    "macos-arm64": Platform(["macosx_12_0_arm64"], "darwin", "arm64", PYTHONS),
    "macos-x86_64": Platform(["macosx_12_0_x86_64"], "darwin", "x86_64", ["3.11", "3.12", "3.13"]),
    "windows-x86_64": Platform(["win_amd64"], "win32", "AMD64", PYTHONS),
}


def pins(platform: Platform, python: str) -> list[str]:
    """The pins that apply there. pip itself would judge their markers by this machine."""
    chosen = set()
    for pin in map(Requirement, project.pins()):
        if not pin.marker or pin.marker.evaluate(platform.markers(python)):
            chosen.add(f"{pin.name}{pin.specifier}")
    return sorted(chosen)


def problem(platform: Platform, python: str, folder: str) -> str:
    """Pip's complaint, or "" if it could download every wheel into ``folder``."""
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", folder]
    command += ["--only-binary=:all:", f"--python-version={python}.9"]
    command += [f"--platform={tag}" for tag in platform.tags]
    done = subprocess.run(
        command + pins(platform, python), capture_output=True, text=True, check=False
    )
    return done.stderr.strip().rpartition("ERROR: ")[2] if done.returncode else ""


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tooling.wheels", description=__doc__)
    parser.add_argument("--platform", choices=PLATFORMS, help="default: all")
    parser.add_argument("--python", choices=PYTHONS, help="default: all that the platform has")
    options = parser.parse_args()
    failed = False
    for name in [options.platform] if options.platform else PLATFORMS:
        platform = PLATFORMS[name]
        with tempfile.TemporaryDirectory() as folder:
            for python in [options.python] if options.python else platform.pythons:
                complaint = problem(platform, python, folder)
                console.say(f"{name}, Python {python}: {complaint or 'every pin has a wheel'}")
                failed |= bool(complaint)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
