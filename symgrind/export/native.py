"""Routines compiled by the system's C compiler, kept in the cache, and called on NumPy arrays."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import hashlib
import math
import os
import platform
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from symgrind.export.c_code import c_function, c_source
from symgrind.export.program import missing
from symgrind.export.routine import Routine
from symgrind.export.runtime.calls import _Call
from symgrind.model.bundled import cache_folder
from symgrind.model.errors import InputError

# None of these changes a value. Contraction into fused multiply-adds would, and is turned off.
_FLAGS = ("-std=c99", "-O3", "-fPIC", "-shared", "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=off")
_TUNINGS = (("-march=native", "-mprefer-vector-width=512"), ("-march=native",), ())
_MANY = 20_000  # points, from which it pays to compile again for arguments that are single numbers
_SEAL = 32  # bytes of the checksum at the end of a library


def compiled(routine: Routine) -> type[_Call]:
    """A kind of call whose arrays go to C."""
    if lacking := missing(routine.nodes, "c"):
        raise InputError(f"C has no {', '.join(lacking)}; use backend='numpy'")
    kernel = functools.cache(functools.partial(_kernel, routine))
    kernel(())

    class Compiled(_Call):
        def fill(self, result: Any, arrays: Sequence[Any], points: tuple[int, ...]) -> tuple[Any, bool]:
            count = math.prod(points)
            fixed = tuple(i for i, array in enumerate(arrays) if array.size == 1) if count >= _MANY else ()
            columns = [
                np.ascontiguousarray(a if a.shape == points or i in fixed else np.broadcast_to(a, points), dtype=float)
                for i, a in enumerate(arrays)
            ]
            fault = kernel(fixed)(count, *map(_address, columns), _address(result))
            if fault and fault.startswith((b"outside", b"digits")):
                return super().fill(result, arrays, points)  # which tells the points
            return None, not fault

    return Compiled


def _address(array: Any) -> int:
    """NumPy's own way is the slower, but the other takes no array that is read-only."""
    return ctypes.addressof(ctypes.c_char.from_buffer(array)) if array.flags.writeable else int(array.ctypes.data)


def _kernel(routine: Routine, fixed: Sequence[int]) -> Any:
    names = routine.variables
    source = c_source([c_function(routine, "f", names, fixed=[names[i] for i in fixed])], header=None)
    kernel = _library(source).f_array
    kernel.argtypes = [ctypes.c_size_t] + [ctypes.c_void_p] * (len(names) + 1)
    kernel.restype = ctypes.c_char_p
    return kernel


def _library(source: str) -> ctypes.CDLL:
    compiler = _compiler()
    key = hashlib.sha256(repr((source, compiler, _FLAGS, _processor())).encode()).hexdigest()
    kept = cache_folder() / "compiled" / f"{key}.so"
    with contextlib.suppress(OSError):
        data = kept.read_bytes()
        if hashlib.sha256(data[:-_SEAL]).digest() == data[-_SEAL:]:  # loading a cut-off library would crash Python
            return ctypes.CDLL(str(kept))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        built = _compile(compiler, source, Path(folder))
        with contextlib.suppress(OSError):
            _keep(built.read_bytes(), kept)
            return ctypes.CDLL(str(kept))
        return ctypes.CDLL(str(built))


def _keep(data: bytes, path: Path) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as draft:
        draft.write(data + hashlib.sha256(data).digest())
    os.replace(draft.name, path)


def _compiler() -> list[str]:
    chosen = _words(os.environ.get("CC", "").strip())
    for name, *options in [chosen] if chosen else [["cc"], ["gcc"], ["clang"]]:
        if path := shutil.which(name):
            return [path, *options]
    if chosen:
        raise InputError(f"CC names {chosen[0]}, which was not found; correct or unset CC, or use backend='numpy'")
    raise InputError("no C compiler was found; install gcc or clang, or name one in CC, or use backend='numpy'")


def _words(command: str) -> list[str]:
    """As a shell parts them, but a backslash is a letter, and a path with spaces needs no quotes."""
    if command and shutil.which(command):
        return [command]
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        return list(lexer)
    except ValueError:
        raise InputError("CC has a quote that is not closed; correct or unset CC, or use backend='numpy'") from None


def _compile(compiler: Sequence[str], source: str, folder: Path) -> Path:
    (folder / "f.c").write_text(source, encoding="utf-8")
    for tuning in _TUNINGS:
        command = [*compiler, *_FLAGS, *tuning, "f.c", "-o", "f.so", "-lm"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
        if done.returncode == 0 and (folder / "f.so").exists():
            return folder / "f.so"
    raise InputError(f"the C compiler {compiler[0]} failed ({done.stderr.strip()[:300]}); use backend='numpy'")


@functools.cache
def _processor() -> str:
    """Code is built for this processor, and a home folder may be shared with others."""
    with contextlib.suppress(OSError, StopIteration), open("/proc/cpuinfo", encoding="utf-8") as lines:
        return next(line for line in lines if line.startswith(("flags", "Features"))) + str(platform.libc_ver())
    return platform.node() + platform.machine()
