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


def test_the_manual(root, monkeypatch, tmp_path):
    (tmp_path / "data").symlink_to(root / "data")
    monkeypatch.chdir(tmp_path)
    page = (root / "docs" / "python.md").read_text()
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 10 and failed == 0
