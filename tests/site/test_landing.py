"""A link holds its target until the reader takes over. test_pages.py follows every anchor."""

import pytest
from landing import LANDED, STARTED
from playwright.sync_api import expect

PHONE = {"viewport": {"width": 390, "height": 844}}
GROW = """async () => {
  const explorer = document.querySelector(".mls-live");
  document.documentElement.style.overflowAnchor = "none";
  explorer.style.paddingTop = `${explorer.offsetHeight}px`;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
}"""


def scroll_by(page, action):
    start = page.evaluate("scrollY")
    action()
    page.wait_for_function(f"Math.abs(scrollY - {start}) > 250")
    page.evaluate("new Promise(requestAnimationFrame)")  # when the page hears of it


def test_a_reader_who_has_scrolled_is_left_alone_and_comes_back_to_the_same_place(visit, served):
    page = visit(f"{served}/book/finite-populations.html#figure-b-2", **PHONE)
    page.wait_for_function(f"{STARTED} && {LANDED}")
    scroll_by(page, lambda: page.mouse.wheel(0, 300))
    page.wait_for_function("history.state?.bookmark")
    place = page.evaluate("scrollY")
    page.reload()
    page.wait_for_function(f"{STARTED} && Math.abs(scrollY - {place}) < 2")

    page.evaluate("location.hash = 'figure-b-1'")
    page.evaluate(GROW)
    scroll_by(page, lambda: page.evaluate("scrollBy(0, 300)"))  # unheralded, as by the scroll bar
    place = page.evaluate("scrollY")
    page.evaluate(GROW)
    assert page.evaluate("scrollY") == place


def follow(link):
    """Click a link, and give a condition that holds when it is back at its place on the screen."""
    link.evaluate("el => el.scrollIntoView({ block: 'center' })")
    top = link.bounding_box()["y"]
    link.click()
    return f"(el) => Math.abs(el.getBoundingClientRect().top - {top}) < 2"


def test_back_shows_the_link_that_was_followed_and_the_folds_that_were_open(visit, served):
    page = visit(f"{served}/book/model.html", **PHONE)
    page.wait_for_function(STARTED)
    link = page.locator("#the-theorem a[href$='#eq-2-16']:visible").first
    is_back = follow(link)
    page.wait_for_function(LANDED)
    page.go_back()
    page.wait_for_function(is_back, arg=link.element_handle())

    page.locator(".mls-fold").first.click()
    page.locator("article summary:visible").last.click()
    folds = "article details[open], .mls-fold[aria-expanded=true]"
    opened = page.locator(folds).count()
    link = page.locator("article p a[href^=references]:visible").last
    is_back = follow(link)
    page.wait_for_url("**/references.html*")
    page.go_back()  # which loads the page anew, since this browser keeps none in memory
    page.wait_for_function(STARTED)
    page.wait_for_function(is_back, arg=link.element_handle())
    expect(page.locator(folds)).to_have_count(opened)


def test_a_reader_who_scrolls_before_the_scripts_have_come_is_left_alone(visit, served):
    page = visit(f"{served}/genindex.html", **PHONE)
    waiting = []
    page.route("**/widgets.js", lambda route: waiting.append(route))
    page.goto(f"{served}/book/finite-populations.html#figure-b-2", wait_until="commit")
    page.wait_for_function(f"document.readyState === 'interactive' && {LANDED}")
    scroll_by(page, lambda: page.mouse.wheel(0, 600))
    top = page.locator("#figure-b-2").bounding_box()["y"]
    (script,) = waiting
    script.continue_()
    page.wait_for_function(f"{STARTED} && document.readyState === 'complete'")
    assert page.locator("#figure-b-2").bounding_box()["y"] == pytest.approx(top, abs=2)
