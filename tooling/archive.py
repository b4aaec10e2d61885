"""Build the book afresh, and pack its site, notebooks, figures and source into one zip file."""

import os
import zipfile
from fnmatch import fnmatch
from pathlib import Path

import mls_lib
from tooling import book, console, lock, project
from tooling.publish import downloads

NAME = f"mls-companion-{mls_lib.__version__}"
GUIDE = """An independent companion to arXiv:1910.06933. Version {version}, commit {commit}.

site/index.html  the book; open it in a browser, with no server and no network
notebooks/       the executed notebooks, ready to run again; see notebooks/README.txt
figures/         every figure and table, and the numbers in it
manifest.json    package versions, and the SHA-256 of each file in figures/
source/          the source and its pinned requirements; see source/README.md

The archive names the version of every package that the notebooks need, but does not hold those
packages, so running them needs a package index. To do without one later, type this once, while
you have the network:

    python notebooks/run.py --save-wheels

On macOS, type python3 for python; on Windows, type py. The command saves the packages into
notebooks/wheels/. After that, with no network,

    python notebooks/run.py --run paper

rebuilds the paper's figures, and any chapter's name may stand for "paper". The wheels fit the
version of Python and the kind of machine that saved them, so keep that Python's installer too.
Building the site again from source/ still needs the network.
"""


def _not_ignored() -> list[Path]:
    rules = (project.ROOT / ".gitignore").read_text("utf-8")
    ignored = [".git", *rules.replace("/", "").split()]

    def is_ignored(path: Path) -> bool:
        return any(fnmatch(part, pattern) for part in path.parts for pattern in ignored)

    everything = (found.relative_to(project.ROOT) for found in project.ROOT.rglob("*"))
    return [path for path in everything if not is_ignored(path)]


def sources() -> list[Path]:
    """The files that git tracks; without git, those that .gitignore does not name."""
    if tracked := project.git("ls-files", "-z"):
        paths = [Path(name) for name in tracked.split("\0") if name]
    else:
        paths = _not_ignored()
    return sorted(path for path in paths if (project.ROOT / path).is_file())


def unused(folder: str | Path, names: list[str]) -> list[str]:
    """Those of these files in a folder of the site that no page loads.

    They are the theme's source maps, and the SVG from which an explorer's dark picture was made.
    """
    in_images = Path(folder).name == "_images"
    stills = {f"{name[:-4]}.svg" for name in names if in_images and name.endswith(".png")}
    return [name for name in names if name.endswith((".js.map", ".css.map")) or name in stills]


def _published(folder: Path) -> list[Path]:
    paths = []
    for parent, _, names in os.walk(folder):
        paths += [Path(parent, name) for name in set(names) - set(unused(parent, names))]
    return sorted(paths)


def write(target: Path) -> None:
    """Pack the site as it was last built."""
    site = project.SITE
    commit = project.commit()
    guide = GUIDE.format(version=mls_lib.__version__, commit=commit)
    folders = {"site": site, "figures": site / "figures"}
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(f"{NAME}/README.txt", guide)
        archive.write(site / "manifest.json", f"{NAME}/manifest.json")
        for name, folder in folders.items():
            for path in _published(folder):
                archive.write(path, f"{NAME}/{name}/{path.relative_to(folder).as_posix()}")
        with zipfile.ZipFile(site / "notebooks" / f"{downloads.ALL}.zip") as chapters:
            for entry in chapters.namelist():
                file = entry.removeprefix(f"{downloads.ALL}/")
                archive.writestr(f"{NAME}/notebooks/{file}", chapters.read(entry))
        for path in sources():
            if path.as_posix() != project.STAMP:
                archive.write(project.ROOT / path, f"{NAME}/source/{path.as_posix()}")
        archive.writestr(f"{NAME}/source/{project.STAMP}", commit + "\n")


def main() -> None:
    target = project.BUILD / f"{NAME}.zip"
    draft = target.with_suffix(".part")
    with console.brief_errors(), lock.held(project.BUILD):
        book.build(fresh=True)
        write(draft)
        draft.replace(target)
    console.say(f"Wrote {target}")


if __name__ == "__main__":
    main()
