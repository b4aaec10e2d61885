"""Pack the site, the executed notebooks, the figures and the source into one zip file."""

import zipfile
from fnmatch import fnmatch
from pathlib import Path

import mls_lib
from tooling import project

NAME = f"mls-companion-{mls_lib.__version__}"
GUIDE = """An independent companion to arXiv:1910.06933. Version {version}, commit {commit}.

site/index.html  the book; open it in a browser, with no server and no network
notebooks/       the executed notebooks
figures/         every figure and table, and the numbers in it
manifest.json    package versions, and the SHA-256 of each file in figures/
source/          the source and its pinned requirements; see source/README.md
"""


def sources() -> list[Path]:
    """The files that git tracks; without git, those that .gitignore does not name."""
    if tracked := project.git("ls-files", "-z"):
        paths = [Path(name) for name in tracked.split("\0") if name]
    else:
        ignored = [".git", *(project.ROOT / ".gitignore").read_text().replace("/", "").split()]
        paths = [
            path
            for path in (found.relative_to(project.ROOT) for found in project.ROOT.rglob("*"))
            if not any(fnmatch(part, pattern) for part in path.parts for pattern in ignored)
        ]
    return sorted(path for path in paths if (project.ROOT / path).is_file())


def write(target: Path) -> None:
    site, commit = project.SITE, project.commit()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(
            f"{NAME}/README.txt", GUIDE.format(version=mls_lib.__version__, commit=commit)
        )
        archive.write(site / "manifest.json", f"{NAME}/manifest.json")
        for name, folder in (
            ("site", site),
            ("notebooks", site / "notebooks"),
            ("figures", site / "figures"),
        ):
            for path in sorted(folder.rglob("*")):
                archive.write(path, f"{NAME}/{name}/{path.relative_to(folder).as_posix()}")
        for path in sources():
            if path.as_posix() != project.STAMP:
                archive.write(project.ROOT / path, f"{NAME}/source/{path.as_posix()}")
        archive.writestr(f"{NAME}/source/{project.STAMP}", commit + "\n")


if __name__ == "__main__":
    write(project.BUILD / f"{NAME}.zip")
    print(f"Wrote {project.BUILD / NAME}.zip")
