"""Check the mathematics of engineering papers; generate appendices and numeric code from it."""

from importlib import import_module
from typing import Any

from symgrind.model.version import __version__

# Each public name and its home. They load on first use, so that `symgrind --help` needs no SymPy.
_HOMES = {
    "InputError": "model.errors",
    "Paper": "library.paper",
    "load": "library.loading",
    "column": "library.tables",
    "curve": "library.figures",
    "Root": "model.roots",
    **dict.fromkeys(("misprint", "rounding", "error"), "library.errata"),
    **dict.fromkeys(("increasing", "decreasing", "convex", "concave"), "library.shapes"),
    **dict.fromkeys(("minimum", "maximum", "no_root", "unique_root"), "library.shapes"),
    "substitute": "checker.steps.substitution",
    "solve": "checker.steps.solving",
    "differentiate": "checker.steps.differentiation",
    "integrate": "checker.steps.integration",
    **dict.fromkeys(("limit", "lhopital"), "checker.steps.limits"),
    "series": "checker.steps.approximation",
    "solve_ode": "checker.steps.odes",
    "recurrence": "checker.steps.recurrences",
    "stationary": "checker.steps.extrema",
    "equal_parts": "checker.steps.splitting",
    **dict.fromkeys(("multiply", "component", "triple_product"), "checker.steps.matrices"),
    "check": "library.checking",
    "verify": "library.verifying",
    "read_latex": "read.latex",
    "to_function": "export.function",
}

__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'symgrind' has no attribute {name!r}")
    return getattr(import_module(f"symgrind.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
