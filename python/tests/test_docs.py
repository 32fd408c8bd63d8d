"""The examples in the docstrings and the manual, and the stubs."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import proxpath
import pytest
from proxpath import _native

MODULES = [it.name for it in pkgutil.walk_packages(proxpath.__path__, "proxpath.")]
MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_docstrings_examples():
    results = [
        doctest.testmod(importlib.import_module(it)) for it in ["proxpath", *MODULES]
    ]
    assert sum(it.attempted for it in results) > 10 and not any(
        it.failed for it in results
    )


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", MANUAL.read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(text, {}, MANUAL.name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted > 10 and not result.failed


@pytest.mark.parametrize("owner", [_native, *filter(callable, vars(_native).values())])
def test_the_stub_names_all_of_the_extension(owner):
    stub = Path(_native.__file__).with_name("_native.pyi").read_text()
    for name in dir(owner):
        assert name.startswith("_") or re.search(rf"\b{name}[(:]", stub)
