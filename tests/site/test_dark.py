"""The figures' dark palette, by measurement."""

import base64
import io
import itertools
import re

import numpy as np
import pytest
from bs4 import BeautifulSoup
from matplotlib.colors import to_hex, to_rgb
from matplotlib.image import imread

from mls_lib.plots.style import BLUE, GREEN, GREY, ORANGE, PINK, _ordered_colors, image, panels
from tooling.site import dark

SHOWN = """(ending) => [...document.querySelectorAll("article picture img")].every(
  (img) => img.complete && img.naturalWidth > 0 && img.currentSrc.includes("-dark.") === ending)"""


def lab(colour):
    """CIE L*a*b*, in which a distance of 2 can just be seen."""
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    to_xyz = np.array(
        [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    )
    xyz = to_xyz @ linear / to_xyz.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def least_distance(colours):
    return min(np.linalg.norm(a - b) for a, b in itertools.combinations(map(lab, colours), 2))


def test_contrast_has_its_published_values():
    assert dark.contrast("black", "white") == pytest.approx(21)
    assert dark.contrast("#767676", "white") == pytest.approx(4.54, abs=0.005)


@pytest.mark.parametrize("count", range(2, 9))
def test_ordered_curves_stay_visible_ordered_and_as_distinct_as_on_white(count):
    light = [to_hex(colour) for colour in _ordered_colors(count)]
    colours = [dark.counterpart(colour) for colour in light]
    assert min(dark.contrast(colour, dark.PAGE) for colour in colours) > 3.5
    assert np.diff([lab(colour)[0] for colour in colours]).min() > 4
    assert least_distance(colours) > min(least_distance(light), 40)


def test_lines_and_text_stand_out_from_the_page_and_from_each_other():
    light = (BLUE, ORANGE, GREEN, PINK, "#e69f00", GREY, "#000000")
    colours = [dark.counterpart(colour) for colour in light]
    assert min(dark.contrast(colour, dark.PAGE) for colour in colours) > 4.5
    assert least_distance(colours) > 25


@pytest.mark.parametrize("name", dark.MAPS)
def test_a_map_that_faded_into_white_rises_steadily_from_the_dark_page(name):
    figure, (ax,) = panels(1)
    ax.pcolormesh([np.linspace(0, 1, 9)], cmap=name, rasterized=True)
    packed = dark.RASTER.search(dark.recolour(image(figure, "svg").decode()))[0]
    row = imread(io.BytesIO(base64.b64decode(packed)))[50, :, :3]
    lightness = [lab(row[round((i + 0.5) / 9 * len(row))])[0] for i in range(9)]
    assert lightness[0] < 10 and np.diff(lightness).min() > 4


@pytest.mark.parametrize(
    ("draw", "complaint"),
    [
        (lambda ax: ax.plot([0, 1], color="navy"), "the colour #000080"),
        (lambda ax: ax.fill([0, 1, 1], [0, 0, 1], "beige"), "the colour #f5f5dc"),
        (lambda ax: ax.imshow([[0, 1]], cmap="jet"), "an image in a colour map other than viridis"),
    ],
)
def test_a_colour_with_no_counterpart_is_refused_with_its_figure(tmp_path, draw, complaint):
    figure, (ax,) = panels(1)
    draw(ax)
    (tmp_path / "figures").mkdir()
    (tmp_path / "figures/figure-9.1.svg").write_bytes(image(figure, "svg"))
    page = BeautifulSoup(
        '<head></head><article><img src="../figures/figure-9.1.png"></article>', "html.parser"
    )
    with pytest.raises(dark.ColourError, match=f"figure-9.1 has {complaint}"):
        dark.add_sources(page, tmp_path)


def test_a_colour_that_shows_on_both_pages_is_its_own_counterpart():
    assert dark.counterpart("#ff0000") == "#ff0000"


def test_the_files_to_download_stay_light(site):
    for file in (site / "figures").glob("*.svg"):
        assert dark.PAINT.search(file.read_text("utf-8"))[2] == "#ffffff", file.name


def test_pictures_follow_the_switch_and_the_system_and_only_one_set_is_loaded(visit, site):
    page = visit((site / "book/cite.html").as_uri(), color_scheme="light", reduced_motion="reduce")
    page.evaluate("Object.assign(localStorage, { mode: 'dark', theme: 'dark' })")
    loaded = []
    page.on("request", lambda request: "_images" in request.url and loaded.append(request.url))
    page.goto((site / "book/three-strategies.html").as_uri())
    page.wait_for_function(SHOWN, arg=True)
    assert len(loaded) > 10 and all(address.endswith("-dark.svg") for address in loaded)

    background = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert to_hex([int(level) / 255 for level in re.findall(r"\d+", background)]) == dark.PAGE
    for name in ("#figure-e-1", "#figure-e-2"):
        pixels = imread(io.BytesIO(page.locator(f"{name} .mls-tiles").screenshot()))[..., :3]
        assert 0.002 < (pixels.min(axis=2) > 0.6).mean() < 0.05  # text, and no light slab

    page.emulate_media(media="print")
    page.wait_for_function(SHOWN, arg=False)
    page.emulate_media(media="screen")
    while page.evaluate("document.documentElement.dataset.mode") != "auto":
        page.locator(".theme-switch-button:visible").click()
    page.wait_for_function(SHOWN, arg=False)
    page.emulate_media(color_scheme="dark")
    page.wait_for_function(SHOWN, arg=True)
