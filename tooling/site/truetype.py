"""MathJax's fonts with TrueType outlines.

Its own have PostScript outlines, which Chromium can put into a PDF only as Type 3 fonts, and
publishers' checks often reject those.
"""

import re
from pathlib import Path

from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable

SOURCE = re.compile(r'url\("([^"]+\.woff2)"\) format\("woff2"\)')
TOLERANCE = 1e-3  # of an em, between a cubic curve and the quadratic ones that replace it
# The fields that a TrueType font's "maxp" table has beyond those that fontTools computes.
NO_HINTS = [
    *("maxTwilightPoints", "maxStorage", "maxFunctionDefs", "maxInstructionDefs"),
    *("maxStackElements", "maxSizeOfInstructions"),
]


def convert(source: Path, target: Path) -> None:
    font = TTFont(source)
    if "CFF " in font:
        glyphs, error = {}, TOLERANCE * font["head"].unitsPerEm
        for name, outline in font.getGlyphSet().items():
            pen = TTGlyphPen(None)
            outline.draw(Cu2QuPen(pen, error, reverse_direction=True))
            glyphs[name] = pen.glyph()
        del font["CFF "]
        font["loca"], font["glyf"] = newTable("loca"), newTable("glyf")
        font["glyf"].glyphOrder, font["glyf"].glyphs = font.getGlyphOrder(), glyphs
        for name, glyph in glyphs.items():  # TrueType places a glyph by its left bearing
            glyph.recalcBounds(font["glyf"])
            font["hmtx"][name] = (font["hmtx"][name][0], glyph.xMin)
        font["maxp"].tableVersion, font["maxp"].maxZones = 0x10000, 1
        for field in NO_HINTS:
            setattr(font["maxp"], field, 0)
        font.sfntVersion = "\0\1\0\0"
    font.flavor = None
    font.save(target)


def style_sheet(sheet: Path, folder: Path) -> str:
    """The sheet's text, with each of its fonts converted into ``folder``."""

    def converted(found: re.Match[str]) -> str:
        target = folder / f"{Path(found[1]).stem}.ttf"
        convert(sheet.parent / found[1], target)
        return f'url("{target.as_uri()}")'

    return SOURCE.sub(converted, sheet.read_text("utf-8"))
