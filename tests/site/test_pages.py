from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.catalogue import PAGES
from tools.browser import open_page

FAULTS = Path(__file__).with_name("page_faults.js").read_text("utf-8")
UNFOLD = """async () => {
  document.querySelectorAll('article details').forEach(fold => fold.open = true);
  await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
  await Promise.allSettled(document.getAnimations().map(fade => fade.finished));
}"""


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (375, "dark")])
@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_sound_and_accessible(page, site, name, width, scheme):
    page.set_viewport_size({"width": width, "height": 900})
    page.emulate_media(color_scheme=scheme)
    open_page(page, f"{site}chapters/{name}.html")
    page.evaluate(UNFOLD)
    assert page.evaluate(FAULTS) == []
    options = {"resultTypes": ["violations"], "preload": False}
    found = Axe().run(page, "article.bd-article", options).response["violations"]
    serious = [v for v in found if v["impact"] in ("serious", "critical")]
    assert [(v["id"], v["nodes"][0]["failureSummary"]) for v in serious] == []


def test_solutions_start_folded_with_their_code_inside(page, site):
    open_page(page, f"{site}chapters/01-life-tests.html")
    answer = page.get_by_text("MVUE 1590.0 h")
    expect(answer).to_be_hidden()
    page.locator("#exercise-1-1 summary").click()
    expect(answer).to_be_visible()


def test_the_front_door_and_search_work_under_a_sub_path(page, site):
    page.goto(site)
    page.wait_for_url("**/chapters/index.html")
    page.wait_for_load_state()
    page.goto(f"{site}search.html?q=capacitors")
    page.locator("#search-results a[href*='04-test-then-shrink']").first.click()
    expect(page.locator("article h1")).to_contain_text("Test, then shrink")


def test_the_menu_opens_on_a_phone(page, site):
    page.set_viewport_size({"width": 375, "height": 700})
    open_page(page, f"{site}chapters/index.html")
    page.locator(".primary-toggle:visible").tap()
    page.locator(".bd-sidebar-primary a:visible", has_text="Notation").tap()
    page.wait_for_url("**/notation.html")
