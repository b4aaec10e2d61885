"""The site in Firefox and in WebKit, the engine of Safari. The other tests use Chromium."""

import engines
import pytest
from landing import LANDED, STARTED
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

# Selenium's own class for WebKit calls Selenium in a way that it has deprecated.
pytestmark = pytest.mark.filterwarnings("ignore:setting remote_server_addr:DeprecationWarning")

DISPLAYS = """return [...document.querySelectorAll(".mls-display")].map((box) =>
  [...box.querySelectorAll(".mls-layout")].filter((layout) => layout.offsetHeight > 0).length)"""
FONT_LOADED = """[...document.fonts].some((font) =>
  font.family.includes("MJX") && font.status === "loaded")"""


@pytest.fixture(scope="module")
def downloads(tmp_path_factory, engine):
    return tmp_path_factory.mktemp(engine.__name__)


@pytest.fixture(scope="module", params=[engines.firefox, engines.webkit])
def engine(request):
    return request.param


@pytest.fixture(scope="module")
def browser(site, engine, downloads):
    with engine(downloads) as driver:
        driver.set_window_size(500, 900)  # Firefox's window goes no narrower
        yield driver


def until(browser, condition, what):
    return WebDriverWait(browser, 60, poll_frequency=0.1).until(lambda _: condition(), what)


def wait(browser, expression):
    until(browser, lambda: browser.execute_script(f"return Boolean({expression})"), expression)


def find(browser, selector):
    def visible():
        found = browser.find_elements(By.CSS_SELECTOR, selector)
        return next((element for element in found if element.is_displayed()), None)

    return until(browser, visible, selector)


def test_a_link_lands_among_typeset_formulas_and_the_explorer_answers_a_slider(browser, served):
    browser.get(f"{served}/book/assortment.html#exercises")
    wait(browser, f"{STARTED} && {FONT_LOADED}")
    wait(browser, LANDED)
    assert set(browser.execute_script(DISPLAYS)) == {1}
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    panels = find(browser, ".mls-explorer .mls-panels")
    before = panels.get_property("innerHTML")
    find(browser, ".mls-explorer [role=slider]").send_keys(Keys.ARROW_RIGHT)
    until(browser, lambda: panels.get_property("innerHTML") != before, "the explorer's answer")


def test_back_shows_the_link_that_was_followed_and_a_link_works_twice(browser, served):
    browser.get(f"{served}/book/assortment.html#the-model")
    wait(browser, f"{STARTED} && {FONT_LOADED} && {LANDED}")

    def follow(start):
        link = f"""[...document.querySelectorAll("section > p a[href^='{start}']")].at(-1)"""
        top = f"{link}?.getBoundingClientRect().top"
        before = browser.execute_script(f"{link}.scrollIntoView({{block: 'center'}}); return {top}")
        browser.execute_script(f"return {link}").click()  # WebKit's Back skips what a script opened
        wait(browser, f"location.hash !== '#the-model' && {LANDED}")
        return f"location.hash === '#the-model' && {STARTED} && Math.abs({top} - {before}) < 2"

    for start in ("#eq-", "model.html#"):
        is_back = follow(start)
        browser.back()
        wait(browser, is_back)
    for _ in range(2):
        follow("#eq-")


def test_from_disk_a_search_leads_to_its_word_in_the_chosen_theme(browser, site):
    browser.get(f"{site.as_uri()}/search.html")
    for _ in range(2):  # from "auto", by way of one theme, to the other
        find(browser, ".theme-switch-button").click()
    mode = "return document.documentElement.dataset.mode"
    chosen = browser.execute_script(mode)
    find(browser, ".bd-search-container input").send_keys("Hamliton")
    find(browser, "ul.search a[href*=assortment]").click()
    word = find(browser, "article section mark")
    wait(browser, f"{STARTED} && document.readyState === 'complete'")
    assert word.text == "Hamilton"
    place = "return arguments[0].getBoundingClientRect().top / innerHeight"
    until(browser, lambda: 0.1 < browser.execute_script(place, word) < 0.9, "the word in view")
    assert browser.execute_script(mode) == chosen != "auto"


def test_from_disk_a_download_says_where_its_file_is(browser, site):
    browser.get(f"{site.as_uri()}/book/discussion.html")
    find(browser, "[aria-label='Download this page']").click()
    find(browser, "a[href$='discussion.zip']").send_keys(Keys.ENTER)
    assert find(browser, ".mls-on-disk code").text == str(site / "notebooks" / "discussion.zip")
