"""Handing out and grading the coursework, built on nbgrader."""
