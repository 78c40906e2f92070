"""Describes the public surface. Run at a release, it writes the surface.json that tests hold."""

import contextlib
import inspect
import io
import json
import shlex

import typer

import dpsym
from dpsym.cli.app import app, run

JSON_COMMANDS = (
    "list",
    "errata",
    "verify pde-system",
    "prove 'W(1) == U(1)' -n 2",
    "prove 'sin(z) == z'",
    "solve --x 0,1 --m 2,1 --t 1",
    "solve --x 0,1 --m 2,1 --t 1 --digits 20",
    "spectrum --x -5,5 --m 2,-1",
    "spectrum --x 0,1 --m 2,1",
)


def parameters(function):
    listed = inspect.signature(function).parameters.values()
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed
    ]


def examples():
    """An instance of each public type, and of those that public calls return."""
    peakons = dpsym.Peakons([0, 1], [2, 1])
    symbolic = (dpsym.Spectrum, dpsym.Measure, dpsym.CubicString, dpsym.OrdinaryString)
    return [
        peakons.lambdify(shocks=True),
        dpsym.ShockSolution(1),
        dpsym.compare(peakons, 0, [([0, 1], [1, 1])]),
        peakons,
        peakons.lambdify(),
        peakons.lambdify().asymptotes()[0],
        *(kind.symbolic(2) for kind in symbolic),
        dpsym.solution(2),
        dpsym.prove("1 == 1"),
        dpsym.claims()[0],
        dpsym.errata()[0],
        dpsym.CollisionError(1.0, (1, 2)),
    ]


def python_names():
    """The parameters of each callable, and None for each other name."""
    found = {name: getattr(dpsym, name) for name in dpsym.__all__}
    found |= {f"plot.{name}": getattr(dpsym.plot, name) for name in dpsym.plot.__all__}
    for example in examples():
        for name in dir(example):
            if name == "__call__" or not (
                name.startswith("_") or hasattr(Exception, name) or hasattr(tuple, name)
            ):
                is_method = inspect.isroutine(getattr(type(example), name, None))
                found[f"{type(example).__name__}.{name}"] = is_method and getattr(example, name)

    def is_ours(value):
        function = value.__init__ if inspect.isclass(value) else value
        return inspect.isfunction(function) or inspect.ismethod(function)

    return {name: parameters(value) if is_ours(value) else None for name, value in found.items()}


def flags():
    """For each command, whether each flag takes a value."""
    return {
        name: {o: not p.is_flag for p in command.params for o in p.opts if o.startswith("-")}
        for name, command in typer.main.get_command(app).commands.items()
    }


def keys(value, path=""):
    """The path and type of every value that is not null."""
    if isinstance(value, dict) and not path.endswith(".point"):
        return {key for name, item in value.items() for key in keys(item, f"{path}.{name}")}
    if isinstance(value, list):
        return {key for item in value for key in keys(item, f"{path}[]")}
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return {path} if value is None else {path, f"{path}: {kind}"}


def json_keys(line):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        run([*shlex.split(line), "--json"])
    return sorted(keys(json.loads(output.getvalue())))


if __name__ == "__main__":
    surface = {
        "python": python_names(),
        "flags": flags(),
        "json": {line: json_keys(line) for line in JSON_COMMANDS},
        "claims": {claim.id: claim.equations for claim in dpsym.claims()},
    }
    sections = (
        f'"{part}": {{\n' + ",\n".join(json.dumps({k: v})[1:-1] for k, v in rows.items()) + "\n}"
        for part, rows in surface.items()
    )
    print("{" + ",\n".join(sections) + "}")
