import numpy as np
import pytest

import shrinklib as sl


@pytest.fixture(autouse=True)
def _docstring_names(doctest_namespace: dict[str, object]) -> None:
    """The examples in the docstrings assume the two usual imports."""
    doctest_namespace.update(np=np, sl=sl)
