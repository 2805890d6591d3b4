"""The committed modules, against the derivations. `symgrind export` writes them again."""

import contextlib
import doctest
import importlib.util
import inspect
import math
import subprocess
import sys
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import quad

from symgrind import load
from symgrind.export.accuracy.measuring import Yardstick
from symgrind.export.accuracy.reference import second_opinion
from symgrind.export.accuracy.sample import drawn
from symgrind.export.formula import BINDERS, new_formula
from symgrind.library.loading import bundled_keys
from symgrind.library.paper import contents_of

FOLDER = Path(__file__).parents[2] / "codegen"


@cache
def module(key):
    spec = importlib.util.spec_from_file_location(key, FOLDER / f"{key}.py")
    loaded = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded


def worst_error(export, function):
    """At typical points that the module was not measured at. It may refuse some, by conditions of its premises."""
    formula = new_formula(export.expr, export.args, None, export.conditions)
    sample, wanted = drawn(formula, 60, seed=11), 3 if export.expr.has(*BINDERS) else 12
    got = {}
    for index in range(len(sample)):
        with contextlib.suppress(ValueError, RuntimeWarning), warnings.catch_warnings(action="error"):
            if len(got) < wanted:
                got[index] = np.ravel(function(*sample.point(index).values()))
    true = np.array([[second_opinion(entry, sample.point(index)) for index in got] for entry in formula.entries])
    assert not np.isnan(true).any()
    assert np.isfinite(true).all(axis=0).sum() >= min(wanted - 1, len(sample))
    return Yardstick.at(formula, sample.part(list(got)), true).worst(np.array(list(got.values())).T, 1e-12)[0]


@pytest.mark.parametrize("key", bundled_keys())
def test_a_module_computes_what_its_derivation_says(key):
    exports = contents_of(load(key)).exports
    assert module(key).__all__ == sorted(export.name for export in exports)
    for export in exports:
        function = getattr(module(key), export.name)
        assert list(inspect.signature(function).parameters) == [arg.name for arg in export.args]
        assert worst_error(export, function) <= 1e-12, export.name
        assert "loses digits" not in function.__doc__


def test_the_comparison_notices_a_slight_change():
    export = contents_of(load("novikov2017")).exports[0]
    function = getattr(module("novikov2017"), export.name)
    assert worst_error(export, lambda *point: function(*point) * (1 + 1e-11)) > 1e-12


@pytest.mark.parametrize("key", bundled_keys())
def test_each_function_has_an_example_that_runs(key):
    functions = [getattr(module(key), name) for name in module(key).__all__]
    runner = doctest.DocTestRunner()
    for function in functions:
        (test,) = doctest.DocTestFinder().find(function, globs=vars(module(key)))
        assert test.examples, function.__name__
        assert runner.run(test).failed == 0


def test_there_are_fifty_functions_or_more():
    assert sum(len(module(key).__all__) for key in bundled_keys()) >= 50


@pytest.mark.parametrize("command", [["check"], ["format", "--check"]])
def test_the_modules_pass_ruff(command):
    done = subprocess.run([sys.executable, "-m", "ruff", *command, FOLDER], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("frequency", [0, 1e-6, 1, 628])
def test_the_vibration_integral_agrees_with_quadrature_down_to_no_vibration(frequency):
    depth, diameter, speed, amplitude, phase = 11.54e-6, 0.1, 0.25, 2.308e-6, 1.0
    length = math.sqrt(depth * diameter)

    def squared_depth(z):
        return (depth - z * z / diameter + amplitude * math.cos(frequency * z / speed + phase)) ** 2

    got = module("bratan2022").vibration_integral(depth, 0, diameter, speed, amplitude, frequency, phase)
    assert got == pytest.approx(quad(squared_depth, -length, length, epsabs=0)[0], rel=1e-13, abs=0)
