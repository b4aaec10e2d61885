"""Open the notebooks in this folder in JupyterLab, or run them. README.txt has examples.

The first start installs the book's own versions of every package into .venv here, which takes a
minute or two. It needs the network, unless their wheels were saved here with --save-wheels.
Nothing else on your machine is changed. On macOS, type python3 for python; on Windows, type py.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import argparse
import json
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

if __name__ == "__main__":  # the zip's own tooling, whatever the reader's settings
    sys.path.insert(0, os.path.dirname(os.path.realpath(__file__)))

from tooling import console, installer

HERE = Path(__file__).resolve().parent
ENVIRONMENT = installer.Environment(HERE, Path(".venv"))
WHEELS = HERE / "wheels"
DROPPED = {"PYTHONHOME", "MPLBACKEND"}  # personal settings that would lead elsewhere
PINS = ["--requirement", "requirements.txt"]


def run(module: str, *arguments: str) -> int:
    variables = {name: value for name, value in os.environ.items() if name not in DROPPED}
    variables["JUPYTER_PATH"] = str(ENVIRONMENT.home / "share" / "jupyter")  # for its own kernel
    variables["PYTHONPATH"] = str(HERE)
    variables["PYTHONUTF8"] = "1"
    variables["PYTHONIOENCODING"] = f"{sys.stdout.encoding}:backslashreplace"
    # The program sees Ctrl-C too, and needs time for it: JupyterLab asks, and kernels must end.
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        command = [str(ENVIRONMENT.python), "-m", module, *arguments]
        return subprocess.call(command, cwd=HERE, env=variables)
    finally:
        signal.signal(signal.SIGINT, usual)


def own_wheels() -> Path:
    """A wheel fits one version of Python on one kind of machine."""
    python = f"python{sys.version_info[0]}.{sys.version_info[1]}"
    return WHEELS / f"{python}-{sys.platform}-{platform.machine().lower()}"


def save_wheels() -> None:
    folder = own_wheels()
    console.say(f"Saving the packages into {folder}")
    # The folder appears whole or not at all, since an install that finds it looks nowhere else.
    with tempfile.TemporaryDirectory(dir=HERE) as scratch:
        helper, draft = installer.Environment(HERE, Path(scratch, "venv")), Path(scratch, "wheels")
        helper.create()
        try:
            # A package in source form would need the network again, to be built.
            helper.pip("download", *PINS, "--only-binary=:all:", "--dest", str(draft))
        except installer.InstallError as reason:
            sys.exit(f"{reason}\nThe wheels were not saved: pip gives its reason above.")
        shutil.rmtree(folder, ignore_errors=True)
        WHEELS.mkdir(exist_ok=True)
        draft.rename(folder)
    console.say("With this Python, on this kind of machine, run.py now needs no network.")


def install() -> None:
    """Again after an interruption, a move of this folder, or a change of Python."""
    wheels, source, options = own_wheels(), "the package index", []
    saved = wheels.is_dir()
    if saved:
        # A relative path, because pip takes some characters of an absolute one for a URL's.
        source = str(wheels.relative_to(HERE))
        options = ["--no-index", "--find-links", source]
    packages = installer.Packages(
        name="chapters",
        sources=["requirements.txt", "constraints.txt", "ranges.txt"],
        pins=[*PINS, *options],
        ranges=installer.requirements(HERE / "ranges.txt"),
        modules=[*installer.MODULES, "mls_lib"],
    )
    if ENVIRONMENT.has(packages, exact=saved):
        return
    if WHEELS.is_dir() and not saved:
        others = ", ".join(sorted(folder.name for folder in WHEELS.glob("python*")))
        console.say(f"The saved wheels are for {others}, and this is {wheels.name}.")
    console.say(f"Installing the packages from {source} into {ENVIRONMENT.home}")
    ENVIRONMENT.install(packages, exact=saved)


def open_in_jupyterlab(arguments: list[str]) -> int:
    chapters = json.loads((HERE / "tooling" / "contents.json").read_text("utf-8"))["chapters"]
    if any(re.fullmatch(r"paper|-p|\w+=.*", word) for word in arguments):
        sys.exit("Values and 'paper' go with --run. In JupyterLab, change a notebook's parameters.")
    first = arguments[0].removesuffix(".ipynb") if arguments else ""
    if first in chapters:
        chapter, arguments = first, arguments[1:]
    else:
        chapter = chapters[0]
    install()
    return run("jupyterlab", f"{chapter}.ipynb", *arguments)


def main() -> int:
    parser = argparse.ArgumentParser(
        usage="python run.py [--run] [CHAPTER] [NAME=VALUE ...]",
        description=__doc__,
        epilog="Other options go to JupyterLab or, in the zip of one chapter, to papermill.",
        allow_abbrev=False,
    )
    parser.add_argument("--run", action="store_true", help="run, and write the figures' files")
    parser.add_argument("--save-wheels", action="store_true", help="keep every package in wheels/")
    options, others = parser.parse_known_args()
    installer.check_python()
    if options.save_wheels:
        if options.run or others:
            sys.exit("--save-wheels goes by itself: save the wheels first, and then run.")
        save_wheels()
        return 0
    if options.run:
        install()
        return run("tooling.running.downloaded", *others)
    return open_in_jupyterlab(others)


if __name__ == "__main__":
    with console.brief_errors(installer.InstallError):
        try:
            sys.exit(main())
        except FileNotFoundError as error:
            sys.exit(f"{error.filename} is missing: unpack the whole zip again.")
        except OSError as error:  # such as a full disk, or a folder that may not be written
            raise installer.unfit_folder(HERE, error) from None
