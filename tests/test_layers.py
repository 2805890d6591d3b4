import ast
from pathlib import Path

import symgrind

ROOT = Path(__file__).parents[1]
LAYERS = [
    {"notation"},
    {"model"},
    {"read", "running"},
    {"checker"},
    {"derivation"},
    {"report", "export", "manuscript"},
    {"library"},
    {"cli"},
]
LEVEL = {package: level for level, packages in enumerate(LAYERS) for package in packages}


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
