"""Take the README's picture: the built book's first page, once its population has paused."""

import io

from PIL import Image

from tooling import browser, console, project

PICTURE = project.ROOT / "docs" / "book.png"
COLOURS = 128  # which keeps the file small


def main() -> None:
    with browser.chromium() as chromium:
        page = chromium.new_page(viewport={"width": 1200, "height": 830}, color_scheme="light")
        page.goto((project.SITE / "book" / "index.html").as_uri())
        page.get_by_role("button", name="Go on").wait_for(timeout=120_000)
        screenshot = Image.open(io.BytesIO(page.screenshot()))
    screenshot.convert("RGB").quantize(COLOURS).save(PICTURE, optimize=True)
    console.say(f"Wrote {PICTURE}")


if __name__ == "__main__":
    main()
