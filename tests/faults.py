"""Planting a wrong formula in the source, for the length of one test."""

import ast
import inspect
import textwrap


def plant(monkeypatch, function, right, wrong):
    """The function object is changed in place, so every module that imported it sees the fault."""
    function = inspect.unwrap(getattr(function, "__func__", function))
    tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    tree.body[0].decorator_list = []
    source = ast.unparse(tree)
    assert right in source, source
    namespace = dict(function.__globals__)
    exec("from __future__ import annotations\n" + source.replace(right, wrong, 1), namespace)
    monkeypatch.setattr(function, "__code__", namespace[function.__name__].__code__)
