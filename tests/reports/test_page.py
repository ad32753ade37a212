"""The pages in a real browser."""

import os
import shutil

import pytest
from support.results import BLAMED, failing, with_markup

from bookproof.reports.comparison import compare
from bookproof.reports.files import write_comparison, write_reports
from bookproof.spec.clauses import c2_drill

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PAGES = ["report.html", "comparison.html"]
ROWS = "[data-row]:visible"
# The lowest WCAG contrast between any text and the colour behind it.
LOWEST_CONTRAST = """() => {
  const light = (colour) => colour.match(/[\\d.]+/g).slice(0, 3).map((v) => v / 255)
    .map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4))
    .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
  const behind = (node) => {
    const colour = getComputedStyle(node).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? behind(node.parentElement) : colour;
  };
  return Math.min(...[...document.body.querySelectorAll("*")].map((node) => {
    const pair = [light(getComputedStyle(node).color), light(behind(node))];
    return Math.max(...pair) / Math.min(...pair);
  }));
}"""


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="needs the Python package playwright")
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("needs the system package chromium")
    with api.sync_playwright() as playwright:
        # Chromium's sandbox does not start as root.
        yield playwright.chromium.launch(
            executable_path=chromium, args=FLAGS, chromium_sandbox=os.geteuid() != 0
        )


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page, and afterwards checks that it asked for nothing and logged nothing."""
    seen, contexts = [], []

    def open_page(result, name="report.html", **options):
        write_reports(result, tmp_path)
        write_comparison(compare([("a", failing()), ("b", result)]), tmp_path)
        address = (tmp_path / name).as_uri()
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda request: request.url == address or seen.append(request.url))
        page.on("console", lambda message: seen.append(message.text))
        page.on("pageerror", lambda error: seen.append(error.message))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert seen == []


def tab_to(page, element_id):
    for _ in range(20):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.id") == element_id:
            return
    pytest.fail(f"the Tab key never reaches #{element_id}")


def test_the_page_says_what_was_judged_and_tells_each_failure(visit):
    result = failing()
    page = visit(result)
    top = page.locator("header").inner_text() + page.locator("main > .pair").inner_text()
    wanted = ["FAILED", "acme 4.2", result.rulebooks[0].title, "off-tick: widen", "0.1.0"]
    wanted += ["Seed\n7", result.suite_digest, "dated", "endorsed by Cboe"]
    assert [words for words in wanted if words not in top] == []
    story = page.locator("#failure-1").inner_text()
    wanted = [BLAMED, "buy 10 A at 1.50 (b1)", "b1 is cancelled", "b1 fills 6 at 1.30"]
    assert [words for words in [*wanted, result.failures[0].replay] if words not in story] == []
    assert page.locator("#failure-1 svg[role=img] .offending").is_visible()
    assert page.locator(ROWS).count() == len(result.clauses)
    assert page.locator("#unobservable tbody tr").count() == len(result.unobservable)


@pytest.mark.parametrize("name", PAGES)
def test_markup_stays_text_even_without_the_security_policy(visit, name):
    page = visit(with_markup(), name, bypass_csp=True)
    assert page.evaluate("window.ran") is None
    assert page.locator("img, [onerror]").count() == 0
    assert page.locator("script").count() == 1
    text = page.locator("body").inner_text()
    assert "<script>window.ran=1</script>" in text
    assert "{{7*7}}" in text
    assert "\u202e" not in text


@pytest.mark.parametrize("name", PAGES)
def test_search_and_filter_work_by_keyboard(visit, name):
    result = with_markup()
    page = visit(result, name)
    tab_to(page, "search")
    page.keyboard.type("RULE 6.14(a)(4)(c)(iii) priority")
    assert page.locator(f"{ROWS} .id").all_inner_texts() == [c2_drill.TIMESTAMP]
    assert page.locator("#showing").inner_text() == f"Showing 1 of {len(result.clauses)} clauses"
    assert page.locator("#outline table:visible").count() == 1

    page.keyboard.press("Escape")
    assert page.locator(ROWS).count() == len(result.clauses)
    tab_to(page, "only")
    page.keyboard.press("Space")
    assert page.locator(f"{ROWS} .id").all_inner_texts() == [BLAMED, c2_drill.TIMESTAMP]


def test_a_filter_hides_nothing_from_a_link_or_from_paper(visit):
    page = visit(failing())
    page.fill("#search", "no such words")
    assert page.locator(ROWS).count() == 0
    page.emulate_media(media="print")
    assert page.locator(ROWS).count() == len(failing().clauses)
    page.emulate_media(media="screen")
    page.locator("#failure-1 a").press("Enter")
    page.wait_for_selector("tr:target:visible")
    assert page.locator("tr:target .id").inner_text() == BLAMED


def test_without_scripts_every_clause_shows_and_no_dead_control(visit):
    page = visit(failing(), java_script_enabled=False)
    assert page.locator(ROWS).count() == len(failing().clauses)
    assert not page.locator("#search").is_visible()


@pytest.mark.parametrize("name", PAGES)
def test_the_page_fits_a_phone_and_has_good_contrast(visit, name):
    page = visit(with_markup(), name, viewport={"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate(LOWEST_CONTRAST) >= 4.5
