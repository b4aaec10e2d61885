"""A copy of each download inside a script, which downloads.js saves when the site is on disk.

There a browser ignores a link's ``download`` attribute and a page may not fetch, but it may still
load a script.
"""

import base64
import gzip
import shutil
from pathlib import Path

FOLDERS = ("notebooks", "figures", "_sources")


def write(site: Path) -> None:
    copies = site / "_static" / "downloads"
    shutil.rmtree(copies, ignore_errors=True)
    for file in (file for name in FOLDERS for file in (site / name).rglob("*")):
        if file.is_file() and file.suffix != ".zip":  # which a browser saves, as it cannot show it
            packed = base64.b64encode(gzip.compress(file.read_bytes(), 6, mtime=0)).decode()
            script = copies / f"{file.relative_to(site)}.js"
            script.parent.mkdir(parents=True, exist_ok=True)
            script.write_text(f'document.currentScript.gzipped = "{packed}";\n', "ascii")
