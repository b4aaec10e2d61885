"""The few icons that the site shows, cut from the theme's copy of Font Awesome."""

import re
import shutil
from collections.abc import Iterable
from pathlib import Path

import pydata_sphinx_theme
from fontTools import subset
from fontTools.ttLib import TTFont

from tooling import _released
from tooling.site.patches import expect, theme_styles

__getattr__ = _released.names_of(__name__)

STYLE = """\
@font-face { font-family: Icons; font-weight: 900; src: url("vendor/icons.woff"); }
:root { --fa-font-solid: normal 900 1em/1 Icons; }
.fas, .fa-solid { display: inline-block; font: var(--fa-font-solid); }
.fa-lg { font-size: 1.25em; }
"""
# The second value gives screen readers an empty text. Browsers that do not know it keep the first.
RULE = '.{name}::before {{ content: "\\{code}"; content: "\\{code}" / ""; }}\n'
THEME = Path(pydata_sphinx_theme.__file__).parent / "theme" / "pydata_sphinx_theme"
NO_ICONS = {"fa-solid", "fa-lg"}  # STYLE has these


def named(markup: str) -> list[str]:
    """The Font Awesome classes in a page."""
    return sorted(set(re.findall(r'\bfa-[a-z-]+(?=[" ])', markup)))


def _in_theme(static: Path) -> set[int]:
    """The characters that the theme's style sheets show without a class, as on notes."""
    text = theme_styles(static)
    literal = {ord(character) for character in re.findall("[\ue000-\uf8ff]", text)}
    escaped = {int(code, 16) for code in re.findall(r'"\\(f[0-9a-f]{3})"', text)}
    return expect(literal | escaped, "the icons in the theme's style sheets")


def write(static: Path, names: Iterable[str]) -> None:
    """Write icons.css and its font, in place of the whole of Font Awesome."""
    (source,) = (THEME / "static" / "vendor" / "fontawesome").iterdir()
    catalogue = (source / "css" / "all.min.css").read_text("utf-8")
    codes = {}
    for name in sorted(set(names) - NO_ICONS):
        found = re.search(rf'\.{name}:before[^{{]*{{content:"\\(\w+)"', catalogue)
        codes[name] = expect(found, f"Font Awesome's {name}")[1]
    rules = (RULE.format(name=name, code=code) for name, code in codes.items())
    (static / "icons.css").write_text(STYLE + "".join(rules), "utf-8")

    font = TTFont(source / "webfonts" / "fa-solid-900.ttf", recalcTimestamp=False)
    cutter = subset.Subsetter(subset.Options(name_IDs=[0], layout_features=[]))
    cutter.populate(unicodes=_in_theme(static) | {int(code, 16) for code in codes.values()})
    cutter.subset(font)
    font.flavor = "woff"
    font.save(static / "vendor" / "icons.woff")
    shutil.copyfile(source / "LICENSE.txt", static / "vendor" / "icons.LICENSE")
    shutil.rmtree(static / "vendor" / "fontawesome", ignore_errors=True)
