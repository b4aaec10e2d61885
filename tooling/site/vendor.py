"""Third-party scripts: taken from their packages at pinned versions, and served by the site."""

import base64
import hashlib
import shutil
import tarfile
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple

from tooling.project import ROOT
from tooling.site import toolchain

CACHE = ROOT / ".cache" / "npm"


class Package(NamedTuple):
    """An npm package that is used just as it is published."""

    version: str
    sha512: str
    served: dict[str, str]  # the files that the site needs, and their names there


PACKAGES = {
    "minisearch": Package(
        "7.2.0",
        "dqT2XBYUOZOiC5t2HRnwADjhNS2cecp9u+TJRiJ1Qp/f5qjkeT5APcGPjHw+bz89Ms8Jp+cG4AlE+QZ/QnDglg==",
        {"dist/umd/index.js": "minisearch.js", "LICENSE.txt": "minisearch.LICENSE"},
    ),
    "axe-core": Package(  # for the tests alone
        "4.14.1",
        "FHfa+lmNjQZfJz1q8wKqIDwC6DExcHt/pkjNQb09a3NPjCKg2rhu5qb2S4r76ASyFNNtuFooJpZe37OgudVGtQ==",
        {},
    ),
    "@mozilla/readability": Package(  # Firefox's Reader View, for the tests alone
        "0.6.0",
        "juG5VWh4qAivzTAeMzvY9xs9HY5rAcr2E4I7tiSSCokRFi7XIZCAu92ZkSTsIj1OPceCifL3cpfteP3pDT9/QQ==",
        {},
    ),
}
# Python distribution, the end of a file's path in it, and where the file goes
FROM_WHEELS = [
    ("anywidget", "licenses/LICENSE", "anywidget.LICENSE"),
    ("ipywidgets", "/LICENSE", "ipywidgets.LICENSE"),
]


def fetch(name: str, cache: Path = CACHE) -> Path:
    """The package's checked archive. Only the first call for a version uses the network."""
    version, digest, _ = PACKAGES[name]
    archive = cache / f"{name.lstrip('@').replace('/', '-')}-{version}.tgz"
    if not archive.exists():
        cache.mkdir(parents=True, exist_ok=True)
        toolchain.download(f"{name} {version}", ["pack", f"{name}@{version}"], cache)
    if base64.b64encode(hashlib.sha512(archive.read_bytes()).digest()).decode() != digest:
        raise RuntimeError(f"{archive} does not have its pinned SHA-512; delete it and build again")
    return archive


def read(name: str, path: str) -> bytes:
    """One file of a package."""
    with tarfile.open(fetch(name)) as archive:
        file = archive.extractfile(f"package/{path}")
        assert file, f"{path} of {name} is not a regular file"
        return file.read()


def _in_wheel(name: str, ending: str) -> Path:
    files = distribution(name).files or []
    return Path(next(file for file in files if file.as_posix().endswith(ending)).locate())


def _widget_bundle() -> Path:
    """The folder of the script that runs the explorers. It is built once for each set of pins."""
    front_end = _in_wheel("anywidget", "anywidget/nbextension/index.js")
    digest = hashlib.sha256(toolchain.fingerprint().encode() + front_end.read_bytes())
    bundle = toolchain.folder() / f"widgets-{digest.hexdigest()[:16]}"
    if not (bundle / "widgets.LICENSE").exists():  # the file that is written last
        toolchain.run("bundle.js", str(front_end), str(bundle))
    return bundle


def install(folder: Path) -> None:
    """Put the scripts that pages load, and their licences, into ``folder``."""
    shutil.copytree(_widget_bundle(), folder, dirs_exist_ok=True)
    for name, package in PACKAGES.items():
        for path, target in package.served.items():
            (folder / target).write_bytes(read(name, path))
    for name, ending, target in FROM_WHEELS:
        shutil.copyfile(_in_wheel(name, ending), folder / target)
