// A centred equation keeps room for its number on both sides, which a phone cannot spare.
if (window.MathJax && innerWidth <= 540) window.MathJax.chtml = { displayAlign: "left" };

// Anything that scrolls sideways must be reachable by keyboard.
function markScrollingRegions() {
  const candidates = "div.math, pre, .pst-scrollable-table-container, .cell_output";
  for (const region of document.querySelectorAll(`article :is(${candidates})`)) {
    if (region.scrollWidth > region.clientWidth) region.tabIndex = 0;
  }
}
addEventListener("load", () =>
  Promise.resolve(window.MathJax?.startup?.promise).then(markScrollingRegions),
);
addEventListener("resize", markScrollingRegions);
addEventListener("toggle", markScrollingRegions, true);
