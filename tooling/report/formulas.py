"""Formulas as drawings, which a page shows with no script, font or network."""

import html
import re
import warnings
from functools import cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath, text_to_path

EM = 100  # units of a drawing
# Common LaTeX that matplotlib spells otherwise, or does without.
RESPELT = {
    r"\\(le|ge)(?![a-zA-Z])": r"\\\1q",
    r"\\[td]?frac\s*(\d)\s*(\d)": r"\\frac{\1}{\2}",
    r"\\tfrac": r"\\frac",
    r"\\[lr]vert(?![a-zA-Z])": "|",
    r"\\([bB]igg?[lr]?|displaystyle|textstyle)(?![a-zA-Z])": "",
    r"(?<!\\)[%#]": r"\\\g<0>",
}
STROKES = {1: "M", 2: "L", 3: "Q", 4: "C"}  # SVG's letters for matplotlib's codes


@cache
def drawing(formula: str) -> str | None:
    """An inline SVG that stands on the line of text. None, with a warning, if it is unreadable."""
    source = formula
    for pattern, spelling in RESPELT.items():
        source = re.sub(pattern, spelling, source)
    font = FontProperties(size=EM, math_fontfamily="stix")
    try:
        width, height, depth = text_to_path.get_text_width_height_descent(f"${source}$", font, True)
        outline = TextPath((0, 0), f"${source}$", prop=font)
    except ValueError:
        warnings.warn(f"matplotlib cannot set ${formula}$, so it stands as typed", stacklevel=2)
        return None
    strokes = ""
    for points, code in outline.iter_segments(simplify=False):
        places = (f"{x:.1f} {-y:.1f}" for x, y in points.reshape(-1, 2))
        strokes += "Z" if code == outline.CLOSEPOLY else STROKES[int(code)] + " ".join(places)
    return (
        f'<svg class="formula" role="img" viewBox="0 {depth - height:.1f} {width:.1f} {height:.1f}"'
        f' style="width: {width / EM:.3f}em; vertical-align: {-depth / EM:.3f}em">'
        f'<title>{html.escape(formula)}</title><path d="{strokes}"/></svg>'
    )
