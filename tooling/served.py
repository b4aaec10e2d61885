"""Check that a host serves the editions of a folder, such as a checkout of gh-pages.

GitHub Pages can report a deployment as a success and go on serving the old site.
This needs only the standard library.
"""

import argparse
import sys
import time
from http.client import HTTPException
from pathlib import Path
from urllib.request import urlopen

PATIENCE = 660  # seconds; GitHub Pages lets its caches keep a file for ten minutes
PAUSE = 15
WAY_OUT = (
    "Pages may ignore a commit that it has deployed before, so push a new commit to main: "
    'git commit --allow-empty --message "Deploy again" && git push origin main'
)


def _difference(manifest: Path, address: str) -> str:
    try:
        with urlopen(address, timeout=30) as answer:
            same = answer.read() == manifest.read_bytes()
    except (OSError, HTTPException) as error:
        return f"{address}: {error}"
    return "" if same else f"{address} is not the one that was deployed"


def check(folder: Path, address: str, patience: float = PATIENCE) -> int:
    """Wait until every manifest is served, and return how many there are."""
    if not address.startswith(("https://", "http://")):
        raise ValueError(f"the address must start with https:// or http://, got {address!r}")
    if not (folder / "manifest.json").exists():
        raise ValueError(f"the folder must hold a manifest.json, got {folder}")
    manifests = {
        file: f"{address.rstrip('/')}/{file.relative_to(folder).as_posix()}"
        for file in [folder / "manifest.json", *sorted(folder.glob("v*/manifest.json"))]
    }
    deadline = time.monotonic() + patience
    while stale := [found for pair in manifests.items() if (found := _difference(*pair))]:
        if time.monotonic() >= deadline:
            raise OSError("\n".join([*stale, WAY_OUT]))
        time.sleep(PAUSE)
    return len(manifests)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tooling.served", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("address", help="the site's address")
    options = parser.parse_args()
    try:
        count = check(options.folder, options.address)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print(f"{options.address} serves the current site and {count - 1} tagged edition(s)")


if __name__ == "__main__":
    main()
