// Looks up the state that Python computed for the controls' positions, and shows it.
((root) => {
  const data = JSON.parse(root.querySelector('script[type="application/json"]').text);
  const controls = [...root.querySelectorAll("input, select")];
  const marks = data.marks.map((name) => root.querySelector(`[data-mark="${name}"]`));
  const readout = root.querySelector(".sl-readout");

  root.addEventListener("input", () => {
    let index = 0;
    controls.forEach((control, i) => {
      const position = Number(control.value);
      index = index * data.texts[i].length + position;
      if (control.type === "range") {
        control.previousElementSibling.textContent = data.texts[i][position];
        control.setAttribute("aria-valuetext", data.texts[i][position]);
      }
    });
    const [sentence, ...paths] = data.states[index].map((key) => data.strings[key]);
    marks.forEach((mark, i) => mark.setAttribute("d", paths[i]));
    readout.textContent = sentence;
  });
})(document.currentScript.parentElement);
