import doctest
from pathlib import Path

import branchwise

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_examples_in_the_manual():
    examples = doctest.DocTestParser().get_doctest(MANUAL.read_text().replace("```", ""), {}, "manual", MANUAL.name, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried and not failed


def test_the_manual_names_every_function():
    assert [name for name in branchwise.__all__ if f"`{name}" not in MANUAL.read_text()] == []


def test_the_example_in_the_package():
    assert doctest.testmod(branchwise) == (0, 2)
