"""Turn the notebooks' plain Markdown into MyST as Sphinx reads them.

The notebooks hold no MyST, so they read cleanly in any Jupyter. docs/writing.md lists
the conventions that are recognised here.
"""

import re
from typing import Any

Cell = dict[str, Any]

_BOXES = {"Quick check": "note", "Try this": "tip", "Caution": "warning"}
_BOX = re.compile(rf"\*\*({'|'.join(_BOXES)})\.\*\*\s*")
_CAPTION = re.compile(r"\*\*Figure \w+\.\d+\.\*\*")
_DISPLAY_MATHS = re.compile(r"^\$\$\n(.*?)\n\$\$$", re.DOTALL | re.MULTILINE)
_END_OF_FOLD = "</details>"


def adapt(cells: list[Cell], *, web: bool) -> list[Cell]:
    adapted: list[Cell] = []
    for index, cell in enumerate(cells):
        text = "".join(cell["source"])
        solution_follows = index + 1 < len(cells) and _is_solution(cells[index + 1])
        if cell["cell_type"] == "markdown":
            if solution_follows:
                text = text.rstrip().removesuffix(_END_OF_FOLD)
            adapted.append(cell | {"source": _to_myst(text)})
        elif web or "hide-input" not in cell["metadata"].get("tags", []):
            adapted.append(cell)
        else:
            metadata = cell["metadata"] | {"tags": ["remove-input"]}
            adapted.append(cell | {"metadata": metadata})
        # A solution's code cells go inside the fold that holds its text.
        if _is_solution(cell) and not solution_follows:
            closing = {"cell_type": "markdown", "metadata": {}, "source": _END_OF_FOLD}
            adapted.append(closing | {"id": f"fold-{index}"})
    return adapted


def _is_solution(cell: Cell) -> bool:
    return "solution" in cell["metadata"].get("tags", [])


def _to_myst(text: str) -> str:
    # Sphinx's own wrapper, a split environment, does not allow \tag.
    text = _DISPLAY_MATHS.sub(
        lambda maths: (
            "```{math}\n:nowrap:\n\n"
            f"\\begin{{equation*}}\n{maths[1]}\n\\end{{equation*}}\n```"
        ),
        text,
    )
    if box := _BOX.match(text):
        head = f"::::{{admonition}} {box[1]}\n:class: {_BOXES[box[1]]}"
        return f"{head}\n\n{text[box.end() :]}\n\n::::"
    if _CAPTION.match(text):
        return f"::::{{container}} figurecaption\n\n{text}\n\n::::"
    return text
