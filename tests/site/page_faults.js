// Lists what a reader would see as broken on the current page.
() => {
  const article = document.querySelector("article.bd-article");
  const all = (selector) => [...article.querySelectorAll(selector)];
  const start = (node) => node.textContent.trim().slice(0, 70);
  const faults = [];

  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) faults.push("the page scrolls sideways");
  for (const node of all("mjx-merror, .traceback, .stderr, .problematic"))
    faults.push(`error shown: ${start(node)}`);
  for (const node of all("div.math"))
    if (node.scrollWidth > node.clientWidth + 2)
      faults.push(`equation ${node.scrollWidth - node.clientWidth}px too wide: ${start(node)}`);
  for (const node of all("span.math mjx-container"))
    if (node.getBoundingClientRect().right > page.clientWidth && !node.closest("table"))
      faults.push(`inline maths too wide: ${start(node)}`);
  for (const image of all("img"))
    if (!image.naturalWidth || image.alt.length < 20 || image.alt.endsWith(".png"))
      faults.push(`image is missing or has no alt text: ${image.src}`);

  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, script, style, mjx-container, .sig").forEach((n) => n.remove());
  const raw = prose.textContent.match(/.{0,30}(\$|\*\*|\\[a-zA-Z(\[]|```|:::|\]\(|<\/?[a-z]+>).{0,30}/g);
  for (const text of raw ?? []) faults.push(`raw markup: ${text}`);
  return faults;
}
