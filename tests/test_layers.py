import ast
import graphlib
from functools import cache
from pathlib import Path

import symgrind

ROOT = Path(__file__).parents[1]
LAYERS = [
    {"functions"},
    {"notation"},
    {"model"},
    {"read", "running"},
    {"checker"},
    {"derivation"},
    {"report", "export", "manuscript"},
    {"library"},
    {"cli"},
]
# Inside the checker, lowest first.
CHECKER = [
    *("numerics", "expressions", "sampling", "verdict"),
    *("provers.sign", "provers.zero", "provers.limits", "provers.thorough", "provers.routes"),
    *("provers.integrals", "provers.sums", "provers.words", "provers.values"),
    *("setting", "refute", "methods", "dispatch", "repairs", "claims"),
]
LEVEL = {package: level for level, packages in enumerate(LAYERS) for package in packages}


@cache
def nodes(file):
    return list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))


def imports(file):
    for node in nodes(file):
        if isinstance(node, ast.ImportFrom):
            yield from ("." * node.level + f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def package_files():
    return [(file.relative_to(ROOT).parts[1], file) for file in ROOT.glob("symgrind/*/**/*.py")]


def test_imports_run_one_way():
    upward = [
        (str(file), name)
        for package, file in package_files()
        for name in imports(file)
        if name.startswith("symgrind.")
        and (other := name.split(".")[1]) != package
        and LEVEL.get(other, len(LAYERS)) >= LEVEL[package]
    ]
    assert not upward


def module_of(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


@cache
def import_graph():
    """What each module imports: at its top, inside a function, or only for its types."""
    files = {module_of(file): file for _, file in package_files()}
    found = {
        name: {item if item in files else item.rpartition(".")[0] for item in imports(file)}
        for name, file in files.items()
    }
    return {name: (imported & set(files)) - {name} for name, imported in found.items()}


def test_no_imports_go_in_a_circle():
    graphlib.TopologicalSorter(import_graph()).prepare()


def test_the_checkers_inner_layers_run_one_way():
    def level(name):
        return next(i for i, part in enumerate(CHECKER) if f"{name}.".startswith(f"symgrind.checker.{part}."))

    inner = {name: found for name, found in import_graph().items() if name.startswith("symgrind.checker.") and found}
    pairs = [(name, other) for name, found in inner.items() for other in found if other.startswith("symgrind.checker")]
    assert not [(name, other) for name, other in pairs if level(other) > level(name)]


def test_other_packages_reach_the_checker_through_its_interface_alone():
    outer = (found for name, found in import_graph().items() if not name.startswith("symgrind.checker"))
    assert not {other for found in outer for other in found if other.startswith("symgrind.checker.")}


def test_only_the_verdict_module_of_the_checker_gives_verdicts():
    files = [*ROOT.glob("symgrind/checker/**/*.py"), *ROOT.glob("symgrind/derivation/**/*.py")]
    calls = ((file.name, node) for file in files for node in nodes(file) if isinstance(node, ast.Call))
    assert {name for name, call in calls if getattr(call.func, "id", "") == "Result"} == {"verdict.py"}


def test_only_the_command_line_prints():
    def prints(node):
        return isinstance(node, ast.Call) and getattr(node.func, "id", "") == "print"

    assert not [file for package, file in package_files() if package != "cli" and any(map(prints, nodes(file)))]


def test_the_papers_and_examples_use_only_public_names():
    files = [*ROOT.glob("derivations/**/*.py"), *ROOT.glob("docs/examples/*.py")]
    used = {name.removeprefix("symgrind.") for file in files for name in imports(file) if name.startswith("symgrind.")}
    assert used
    assert used <= set(symgrind.__all__)


def test_no_public_name_is_also_a_subpackage():
    assert not set(symgrind.__all__) & set(LEVEL)
