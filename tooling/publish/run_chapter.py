"""Open the chapter in this folder in JupyterLab, or run it from top to bottom.

The first start installs the book's own versions of every package into .venv here, which takes a
minute or two and needs the network. Nothing else on your machine is changed.
"""

import argparse
import base64
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
HOME = HERE / ".venv"
PYTHON = HOME / ("Scripts" if os.name == "nt" else "bin") / "python"
EXECUTED = "executed.ipynb"
# Personal settings that would send Python, pip or matplotlib elsewhere.
DROPPED = {"PYTHONPATH", "PYTHONHOME", "PIP_TARGET", "PIP_PREFIX", "PIP_USER", "MPLBACKEND"}


def run(module: str, *arguments: str) -> int:
    variables = {name: value for name, value in os.environ.items() if name not in DROPPED}
    variables["JUPYTER_PATH"] = str(HOME / "share" / "jupyter")  # so "python3" is this kernel
    variables["PYTHONUTF8"] = "1"
    return subprocess.call([str(PYTHON), "-m", module, *arguments], cwd=HERE, env=variables)


def install() -> None:
    """Again after an interruption, a move of this folder, or a change of Python."""
    record, done = HOME / "installed.txt", f"{HERE} {sys.version}"
    if record.exists() and record.read_text("utf-8") == done:
        return
    print(f"Installing the chapter's packages into {HOME}", flush=True)
    venv.create(HOME, clear=True, symlinks=os.name != "nt", with_pip=True)
    if run("pip", "install", "--quiet", "--requirement", "requirements.txt"):
        sys.exit("Could not install requirements.txt: check the network, and start again.")
    record.write_text(done, "utf-8")


def main(chapter: str) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Other options go to papermill or JupyterLab: python run.py --run -p lam 20",
    )
    parser.add_argument("--run", action="store_true", help=f"write {EXECUTED} and figures/")
    options, others = parser.parse_known_args()
    if sys.version_info < (3, 11):  # noqa: UP036 (a reader's Python may be any)
        sys.exit(f"This needs Python 3.11 or later, got {sys.version.split()[0]}.")
    install()
    if options.run:
        # Papermill ranks --parameters_base64 lowest, so a reader's own output_dir overrides it.
        folder = base64.b64encode(b"output_dir: figures").decode()
        return run("papermill", chapter, EXECUTED, "--parameters_base64", folder, *others)
    signal.signal(signal.SIGINT, lambda *_: None)  # JupyterLab asks before it stops
    return run("jupyterlab", chapter, *others)


if __name__ == "__main__":
    sys.exit(main("CHAPTER.ipynb"))  # the build writes the chapter's name here
