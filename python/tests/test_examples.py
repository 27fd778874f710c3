"""The examples in the docstrings and in the manual run as they are written."""

import doctest
import inspect
import re

import networkx as nx
import pytest

import evenhue


@pytest.mark.parametrize("name", ["", *evenhue.__all__])
def test_docstrings(name):
    item = getattr(evenhue, name) if name else evenhue
    assert inspect.getdoc(item)
    finder, runner = doctest.DocTestFinder(recurse=bool(name)), doctest.DocTestRunner()
    for test in finder.find(item, module=False, globs={"evenhue": evenhue, "nx": nx}):
        runner.run(test)
    assert runner.failures == 0
    assert runner.tries >= (item.__doc__ or "").count(">>>")


def test_the_manual(root):
    pages = [root / "python" / "README.md", *(root / "docs").glob("*.md")]
    runner = doctest.DocTestRunner()
    for page in pages:
        examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL))
        runner.run(doctest.DocTestParser().get_doctest(examples, {}, page.name, None, 0))
    assert runner.tries > 10 and runner.failures == 0
