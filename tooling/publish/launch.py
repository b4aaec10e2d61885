"""Ways to take a chapter away: as an .ipynb file, to Binder or to Colab."""

import copy
import re
from typing import Any
from urllib.parse import quote

from nbformat.v4 import new_code_cell

import mls_lib
from tooling.publish import links

WIDGET = "application/vnd.jupyter.widget-view+json"
INSTALL = """\
import sys

if "google.colab" in sys.modules:
    %pip install -q "mls_lib[simulate] @ https://github.com/{repository}/archive/{revision}.zip"\
"""
WHEEL = f"mls_lib-{mls_lib.__version__}-py3-none-any.whl"
SIMULATES = re.compile(r"\b(simulate|replicates)\(")
HEADING = "# Check that mls_lib is installed, and is not older than this notebook."
CHECK = """\
import re

try:
    from mls_lib import __version__ as installed_version
except ImportError:
    installed_version = "0"

if [int(part) for part in re.findall("[0-9]+", installed_version)] < {version}:
    raise ModuleNotFoundError(
        {needs!r}
        {remedy!r}
    )"""
CHECK_EXTRA = """\
from importlib.util import find_spec

if not all(map(find_spec, ["numba", "psutil", "tqdm"])):
    raise ModuleNotFoundError(
        "This notebook needs Numba, psutil and tqdm to simulate: "
        "type %pip install numba psutil tqdm in a cell, or use an older Python if Numba has no "
        "release for this one."
    )"""


def extra(notebook: Any) -> str:
    """The extra of mls_lib that a chapter needs, as pip writes it."""
    code = (cell.source for cell in notebook.cells if cell.cell_type == "code")
    return "[simulate]" if any(map(SIMULATES.search, code)) else ""


def _first_cell(executed: Any, name: str, repository: str, revision: str) -> Any:
    """Stops with what to type if the library is missing or too old; on Colab, installs it."""
    wanted, parts = extra(executed), [HEADING]
    if repository:
        parts.append(INSTALL.format(repository=repository, revision=revision))
        target = f"mls_lib{wanted} @ https://github.com/{repository}/archive/{revision}.zip"
        remedy = f'type %pip install "{target}" in a cell, and restart the kernel.'
    else:
        remedy = (
            f"put {WHEEL} from the chapter's download menu beside it, "
            f'type %pip install "./{WHEEL}{wanted}" in a cell, and restart the kernel; '
            f"or take {name}.zip from that menu, whose run.py installs everything."
        )
    version = [int(part) for part in re.findall("[0-9]+", mls_lib.__version__)]
    needs = f"This notebook needs mls_lib{wanted} {mls_lib.__version__} or later: "
    parts.append(CHECK.format(version=version, needs=needs, remedy=remedy))
    if wanted:
        parts.append(CHECK_EXTRA)
    collapsed = {"jupyter": {"source_hidden": True}}
    return new_code_cell("\n\n".join(parts), id="find-the-library", metadata=collapsed)


def cleaned(executed: Any, repository: str, revision: str, name: str) -> Any:
    """The notebook without this run's traces, and with still pictures until it is run again."""
    notebook = copy.deepcopy(executed)
    notebook.cells = [
        cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.tags
    ]
    notebook.metadata = {key: notebook.metadata[key] for key in ("kernelspec", "language_info")}
    for cell in notebook.cells:
        for key in ("papermill", "execution"):
            cell.metadata.pop(key, None)
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
            output.get("metadata", {}).get("mls", {}).pop("svg", None)  # the site's copy of a still
    notebook.cells.insert(1, _first_cell(executed, name, repository, revision))
    return notebook


def portable(executed: Any, repository: str, revision: str, name: str = "NAME") -> Any:
    """The cleaned notebook, to be opened by itself."""
    # Code is rewritten too: a caption's link would otherwise be dead again after a run.
    notebook = cleaned(executed, repository, revision, name)
    return links.published(notebook, links.own_address(repository))


def _button(service: str, url: str) -> dict[str, str]:
    return {
        "type": "link",
        "text": service,
        "tooltip": f"Open in {service}",
        "icon": "fas fa-play",
        "url": url,
    }


def buttons(name: str, repository: str, revision: str) -> list[dict[str, Any]]:
    """The theme's launch menu for a chapter; nothing, while the repository has no address."""
    if not repository:
        return []
    path = quote(f"lab/tree/book/{name}.md", safe="")
    binder = f"https://mybinder.org/v2/gh/{repository}/{revision}?urlpath={path}"
    # Colab opens only .ipynb files that are on GitHub, and only the published site has those.
    notebook = f"{repository}/blob/gh-pages/{links.own_folder()}notebooks/{name}.ipynb"
    colab = f"https://colab.research.google.com/github/{notebook}"
    menu = {
        "type": "group",
        "tooltip": "Run this chapter",
        "icon": "fas fa-rocket",
        "buttons": [_button("Binder", binder), _button("Colab", colab)],
        "label": "launch-buttons",
    }
    return [menu]
