"""Finding derivation modules and running them."""

from __future__ import annotations

import hashlib
import os
import sys
import threading
import traceback
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout, suppress
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import decode_source, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from symgrind.library.habits import mend_for, vanished_derivatives
from symgrind.library.paper import Paper, contents_of
from symgrind.model.bundled import bundled
from symgrind.model.errors import InputError, Place
from symgrind.model.output import is_generated
from symgrind.read.files import encoding_of

Target = str | os.PathLike[str] | Paper
_loaded: dict[Path, tuple[str, tuple[Paper, ...]]] = {}
_loading: list[Path] = []
_lock = threading.RLock()


def bundled_keys() -> list[str]:
    return [path.stem for path in _modules_in(bundled("derivations"))]


def load(target: Target) -> Paper:
    """The paper with this bundled key, or in this `.py` file or package folder."""
    papers = load_all([target])
    if len(papers) > 1:
        raise InputError(f"this holds {len(papers)} papers; name one file", Place(str(target)))
    return papers[0]


def load_all(targets: Iterable[Target]) -> list[Paper]:
    """The papers of all targets; with none, the bundled papers."""
    papers: dict[str, Paper] = {}
    for target in list(targets) or bundled_keys():
        for paper in [target] if isinstance(target, Paper) else _papers_at(target):
            contents_of(paper)
            if papers.setdefault(paper.key, paper) is not paper:
                raise InputError(f"two papers have the key {paper.key!r}; change one", Place(str(target)))
    return list(papers.values())


def _papers_at(target: str | os.PathLike[str]) -> list[Paper]:
    shipped = {path.stem: path for path in _modules_in(bundled("derivations"))}
    path = shipped[target] if isinstance(target, str) and target in shipped else Path(target)
    if not path.exists() and not path.suffix and path.name and path.with_suffix(".py").exists():
        path = path.with_suffix(".py")
    if not path.exists():
        raise InputError(f"{target}: no such file, folder or bundled paper. Bundled: {', '.join(shipped)}")
    if path.is_file() and path.suffix.lower() != ".py":
        raise InputError("this is no Python module; for a manuscript use `symgrind scan`", Place(str(path)))
    papers = list(_run(path)) if _is_module(path) else []
    if not papers and path.is_dir():
        papers = [paper for module in _modules_in(path) for paper in papers_in(module)]
    if not papers:
        raise InputError("no paper is declared here; `symgrind new NAME` starts a module", Place(str(path)))
    return papers


def _is_module(path: Path) -> bool:
    return (path / "__init__.py").is_file() if path.is_dir() else path.suffix.lower() == ".py"


def _modules_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if _is_module(path) and path.name[0] not in "._")


def _sources(module: Path) -> list[Path]:
    return sorted(module.rglob("*.py")) if module.is_dir() else [module]


def papers_in(module: Path) -> tuple[Paper, ...]:
    """The papers of a file or package, if it has any. A folder may hold other scripts, and those must not be run."""
    mentions = (
        b"Paper(" in file.read_bytes().replace(b"\0", b"") and not is_generated(file) for file in _sources(module)
    )
    return _run(module) if any(mentions) else ()


def _run(module: Path) -> tuple[Paper, ...]:
    """The papers that a module declares. It is run again only if its text has changed."""
    key = module.resolve()
    with _lock:
        if key in _loading:
            raise InputError(f"the derivation is circular: {module.name} loads itself, directly or through another")
        _loading.append(key)
        try:
            version = hashlib.sha256(b"\0".join([bytes(key), *(f.read_bytes() for f in _sources(module))])).hexdigest()
            if _loaded.get(key, ("",))[0] != version:
                _loaded[key] = version, _declared(module, f"_symgrind_paper_{version[:16]}")
        except OSError as error:
            raise InputError(f"cannot read this ({error.strerror})", Place(str(module))) from None
        finally:
            _loading.pop()
        return _loaded[key][1]


class _FreshLoader(SourceFileLoader):
    """Python's bytecode cache misses an edit that keeps the size and falls in the same second, such as + to -."""

    def get_code(self, fullname: str) -> Any:
        return self.source_to_code(self.get_data(self.path), self.path)


def _declared(module: Path, name: str) -> tuple[Paper, ...]:
    file = module / "__init__.py" if module.is_dir() else module
    spec: ModuleSpec | None = spec_from_file_location(name, file, loader=_FreshLoader(name, str(file)))
    assert spec and spec.loader
    sys.modules[name] = namespace = module_from_spec(spec)
    sys.path.append(str(module.parent.resolve()))  # so that it can import its neighbours
    writes_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        with redirect_stdout(sys.stderr):  # standard output may be meant for JSON
            spec.loader.exec_module(namespace)
    except (Exception, SystemExit) as error:
        raise _vanished(name) or _explained(error, module) from None
    finally:
        sys.dont_write_bytecode = writes_bytecode
        sys.path.remove(str(module.parent.resolve()))
    if slip := _vanished(name):
        raise slip
    found = [value for value in vars(namespace).values() if isinstance(value, Paper)]
    others = [paper for path, (_, papers) in _loaded.items() if path != module.resolve() for paper in papers]
    return tuple(paper for paper in dict.fromkeys(found) if paper not in others)


def _vanished(package: str) -> InputError | None:
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == package and module.__file__:
            with suppress(SyntaxError, ValueError):  # which is reported for itself
                for line, mend in vanished_derivatives(Path(module.__file__).read_bytes(), vars(module)):
                    return InputError(mend, Place(module.__file__, line))
    return None


def _in_other_encodings(module: Path) -> Iterator[InputError]:
    for file in _sources(module):
        data = file.read_bytes()
        try:
            is_readable = "\0" not in decode_source(data)
        except (SyntaxError, UnicodeError):
            is_readable = False
        if not is_readable:
            name = encoding_of(data).upper().replace("CP", "Windows-").removesuffix("-SIG")
            fault = "has a stray byte" if name == "UTF-8" else f"seems to be saved as {name}"
            yield InputError(f"this module {fault}, and Python needs UTF-8; save it as UTF-8", Place(str(file)))


def _explained(error: BaseException, module: Path) -> InputError:
    if isinstance(error, InputError) and error.place and error.place.file:
        return InputError(mend_for(error.message), error.place)
    if isinstance(error, SyntaxError | ValueError) and (stray := next(_in_other_encodings(module), None)):
        return stray
    if isinstance(error, SyntaxError):
        return InputError(f"syntax error: {error.msg}", Place(error.filename or str(module), error.lineno or 1))
    own = {path.resolve() for path in _sources(module)}
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).resolve() in own]
    place = Place(frames[-1].filename, frames[-1].lineno) if frames else Place(str(module))
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return InputError(mend_for(cause.strip()), place)
