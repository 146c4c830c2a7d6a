"""Right answers, computed from the definitions without shrinklib."""

import json
from pathlib import Path

import pytest

_VALUES = json.loads(Path(__file__).with_name("reference_values.json").read_text())


def cases(name, **only):
    """Run a test once for each case, with arguments ``given`` and ``expected``."""
    chosen = [c for c in _VALUES[name] if only.items() <= c["inputs"].items()]
    assert chosen
    return pytest.mark.parametrize(
        ("given", "expected"), [(case["inputs"], case["expected"]) for case in chosen]
    )
