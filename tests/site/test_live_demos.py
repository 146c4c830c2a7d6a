import re

import nbformat
import pytest
from playwright.sync_api import expect

from tests.catalogue import CHAPTERS, ROOT, demos_by_name
from tools.browser import open_page
from tools.lab import jupyterlab, run_all_cells

SHOWN = """root => [
  root.querySelector('[role=status], [role=alert]').textContent,
  Object.fromEntries([...root.querySelectorAll('[data-mark]')].map(
    mark => [mark.dataset.mark, mark.getAttribute('d')])),
]"""


def expected(demo, values):
    state = demo.state(**values)
    paths = zip(demo._frame.marks, demo._frame.paths(state), strict=True)
    return [state.readout, dict(paths)]


@pytest.mark.parametrize(
    "path", [ROOT / "chapters/index.ipynb", *CHAPTERS], ids=lambda path: path.stem
)
def test_every_position_of_every_control_agrees_with_python(page, site, path):
    open_page(page, f"{site}chapters/{path.stem}.html")
    stored = set(re.findall(r"<Demo ([\w-]+):", path.read_text("utf-8")))
    live = page.locator(".sl-demo").evaluate_all("all => all.map(d => d.dataset.demo)")
    assert stored <= set(live)
    assert live
    for name in live:
        demo, root = demos_by_name()[name], page.locator(f"[data-demo='{name}']")
        values = {}
        assert root.evaluate(SHOWN) == expected(demo, values)
        for control in demo.controls:
            element = root.get_by_label(control.label, exact=True)
            element.press("Home")
            for value in control.values:
                values[control.name] = value
                assert root.evaluate(SHOWN) == expected(demo, values), values
                page.keyboard.press(
                    "ArrowRight" if type(control).__name__ == "Slider" else "ArrowDown"
                )


def test_a_slider_answers_to_touch_and_speaks_its_value(page, site):
    page.set_viewport_size({"width": 375, "height": 700})
    open_page(page, f"{site}chapters/01-life-tests.html")
    slider = page.get_by_label("Stop at failure r")
    slider.tap(position={"x": slider.bounding_box()["width"] - 4, "y": 15})
    expect(slider).to_have_attribute("aria-valuetext", "10")
    shown = page.locator("[data-demo='stopping']").evaluate(SHOWN)
    assert shown == expected(demos_by_name()["stopping"], {"r": 10})


def test_a_slider_moves_in_jupyterlab(browser, tmp_path):
    source = "from shrinklib.demos import life_tests\nlife_tests.stopping()"
    notebook = nbformat.read(CHAPTERS[0], 4)
    notebook.cells = [nbformat.v4.new_code_cell(source)]
    nbformat.write(notebook, tmp_path / "demo.ipynb")
    demo, page = demos_by_name()["stopping"], browser.new_page()
    with jupyterlab(page, tmp_path / "demo.ipynb"):
        run_all_cells(page)
        page.locator(".noUi-handle").first.press("ArrowRight")
        readout = page.locator(".sl-readout")
        expect(readout).to_have_text(demo.state(r=5).readout, timeout=60_000)
        shown = page.locator(".jp-OutputArea .widget-vbox").evaluate(SHOWN)
        page.close()
    assert shown == expected(demo, {"r": 5})
