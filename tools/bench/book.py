"""The speed of the book: building it, moving its sliders, and grading a class."""

import copy
import gzip
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from ..browser import chromium, open_page, serve
from ..grading.assignment import Assignment
from ..grading.grade import grade
from ..lab import jupyterlab, run_all_cells
from .timing import Result

_CHAPTERS = sorted(Path("chapters").glob("[0-9]*.ipynb"))

# Each returns, for every slider, the milliseconds of each step along it.
_MOVE_ON_SITE = """() => [...document.querySelectorAll('.sl-demo input')].map(slider =>
  Array.from({length: +slider.max + 1}, (_, position) => {
    const start = performance.now();
    slider.value = position;
    slider.dispatchEvent(new Event('input', {bubbles: true}));
    slider.closest('.sl-demo').querySelector('svg').getBBox();
    return performance.now() - start;
  }))"""
_MOVE_IN_LAB = """async () => {
  const all = [];
  for (const readout of document.querySelectorAll('.sl-readout')) {
    const demo = readout.parentElement;
    demo.scrollIntoView();
    for (const slider of demo.querySelectorAll('.noUi-target')) {
      const laps = [], control = slider.noUiSlider, last = control.options.range.max;
      for (let position = 0; position <= Math.min(last, 7); position++) {
        if (position === Math.round(control.get())) continue;
        const start = performance.now();
        const drawn = new Promise(done => {
          const watch = new MutationObserver(() => { watch.disconnect(); done(true); });
          watch.observe(demo.querySelector('svg').parentElement, {childList: true});
          setTimeout(done, 3000, false);
        });
        control.set(position);
        if (await drawn) laps.push(performance.now() - start);
        await new Promise(rest => setTimeout(rest, 60));
      }
      if (laps.length) all.push(laps);
    }
  }
  return all;
}"""


def _moves(what: str, sliders: list[list[float]], limit: int) -> Result:
    typical = max(map(statistics.median, sliders))
    return Result(
        what,
        f"median {typical:.1f} ms on the slowest of {len(sliders)} sliders; "
        f"slowest single move {max(map(max, sliders)):.0f} ms",
        f"{limit} ms",
        typical < limit,
    )


def notebooks() -> Iterator[Result]:
    seconds = {}
    for path in _CHAPTERS:
        start = time.perf_counter()
        NotebookClient(nbformat.read(path, as_version=4)).execute()
        seconds[path.stem] = time.perf_counter() - start
    slowest = max(seconds, key=seconds.__getitem__)
    yield Result(
        "Running a chapter",
        f"{min(seconds.values()):.0f} to {seconds[slowest]:.0f} s ({slowest})",
        "20 s",
        seconds[slowest] < 20,
    )


def site() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        builder = Path(sys.executable).with_name("jupyter-book")
        start = time.perf_counter()
        command = [str(builder), "build", ".", "-W", "--path-output", folder]
        subprocess.run(command, check=True, capture_output=True)
        seconds = time.perf_counter() - start
        yield Result("A cold build", f"{seconds:.0f} s", "240 s", seconds < 240)

        built, sliders, sizes = Path(folder, "_build/html"), [], []
        with serve(built) as address, chromium() as browser:
            page = browser.new_page()
            for name in ("index", *(path.stem for path in _CHAPTERS)):
                open_page(page, f"{address}chapters/{name}.html")
                sliders += page.evaluate(_MOVE_ON_SITE)
                html = (built / f"chapters/{name}.html").read_bytes()
                demos = re.findall(
                    rb'<div class="sl-demo.*?</script></div>', html, re.S
                )
                sizes.append(len(gzip.compress(b"".join(demos))) / 1000)
    yield _moves("A slider move on the site", sliders, 16)
    heaviest = f"{max(sizes):.0f} kB gzipped"
    yield Result("Demo data on the heaviest page", heaviest, "300 kB", max(sizes) < 300)


def lab() -> Iterator[Result]:
    sliders = []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for path in _CHAPTERS:
            notebook = nbformat.read(path, as_version=4)
            code = [cell for cell in notebook.cells if cell.cell_type == "code"]
            demos = [cell for cell in code if "<Demo" in str(cell.outputs)]
            notebook.cells = [code[0], *demos]
            nbformat.write(notebook, Path(folder, path.name))
            page = browser.new_page(viewport={"width": 1280, "height": 4000})
            with jupyterlab(page, Path(folder, path.name)):
                run_all_cells(page)
                page.locator(".sl-readout").nth(len(demos) - 1).wait_for()
                sliders += page.evaluate(_MOVE_IN_LAB)
            page.close()
    yield _moves("A slider move in JupyterLab", sliders, 100)


def grading() -> Iterator[Result]:
    assignment = Assignment("project")
    with tempfile.TemporaryDirectory() as folder:
        submissions, output = Path(folder, "in"), Path(folder, "out")
        submissions.mkdir()
        for number in range(30):
            notebook = copy.deepcopy(assignment.source)
            nbformat.write(notebook, submissions / f"s{number}.ipynb")
        laps = []
        for _ in range(2):
            start = time.perf_counter()
            grade(assignment, submissions, output, progress=lambda _: None)
            laps.append(time.perf_counter() - start)
    measured = f"{laps[0]:.0f} s; again, to add marks, {laps[1]:.0f} s"
    yield Result("Grading 30 final projects", measured, "10 minutes", laps[0] < 600)
