"""The time to scan a generated manuscript and one ten times as long, or the files that are given as arguments."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from symgrind.manuscript.scanning import scan_files

SECTION = r"""
The force follows from the stiffness:
\begin{equation} F_{N} = c_{N} y_{N}, \label{eq:N} \end{equation}
where $F_{N}$ is the force, N; $c_{N}$ is the stiffness, N/m; $y_{N}$ is the deflection, m.
By \eqref{eq:N}, the force is $P \cdot Q = R$ kN. The energy is
\begin{align}
  W &= \frac{(x + P)^2 - P^2}{Q} \\
    &= \frac{x (x + 2 \cdot P)}{Q},
\end{align}
and $\frac{d}{dx} \sin(Q x) = Q \cos(Q x)$, and $\int_0^1 x^{P} \, dx = \frac{1}{P + 1}$.
"""


def manuscript(sections: int) -> str:
    """One section in ten has wrong arithmetic."""
    rng, parts = random.Random(0), []
    for n in range(sections):
        p, q = rng.randrange(2, 60), rng.randrange(2, 60)
        text = SECTION.replace("{N}", f"{{{n}}}").replace(":N", f":{n}")
        for letter, value in (("P", p), ("Q", q), ("R", p * q * (1 + (n % 10 == 0)))):
            text = text.replace(letter, str(value))
        parts.append(text)
    return "".join(parts)


def timed(path: Path) -> float:
    """Seconds with a worker that has started already."""
    started = time.perf_counter()
    [scan] = scan_files([path], timeout=60, jobs=1)
    seconds = time.perf_counter() - started
    print(f"{path.name}: {scan.formulas} formulas, {len(scan.findings)} findings, {seconds:.2f} s")
    return seconds


def main() -> None:
    for name in sys.argv[1:]:
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "symgrind", "scan", name], stdout=subprocess.DEVNULL, check=False)
        print(f"{Path(name).name}: {time.perf_counter() - started:.1f} s for the whole command")
    if sys.argv[1:]:
        return
    with tempfile.TemporaryDirectory() as folder:
        first, short, long = (Path(folder, f"{sections}-sections.tex") for sections in (1, 20, 200))
        for path, sections in ((first, 1), (short, 20), (long, 200)):
            path.write_text(manuscript(sections))
        scan_files([first], timeout=60, jobs=1)
        times = timed(short), timed(long)
    print(f"ten times the length takes {times[1] / times[0]:.1f} times as long")


if __name__ == "__main__":
    main()
