"""The two examples, by the tutorial's commands, against numeric solutions of their equations."""

import math
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_bvp, solve_ivp

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"


@pytest.fixture
def functions_of(run, tmp_path, need):
    def follow_tutorial(name):
        need("pdflatex")
        assert len((EXAMPLES / f"{name}.py").read_text(encoding="utf-8").splitlines()) < 60
        assert run("new", name).returncode == 0
        shutil.copy(EXAMPLES / f"{name}.py", tmp_path)
        verified = run("verify", f"{name}.py", "--strict")
        assert verified.returncode == 0 and "supported" not in verified.stdout, verified.stdout
        run("report", f"{name}.py", "--format", "pdf")
        assert (tmp_path / "reports" / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        run("export", f"{name}.py")
        return runpy.run_path(tmp_path / "codegen" / f"{name}.py")

    return follow_tutorial


def test_the_oscillator_s_amplitude_is_that_of_a_simulation(functions_of):
    def motion(t, state):
        return state[1], math.cos(7 * t) - 2 * 2 * state[1] - 10**2 * state[0]

    swing = solve_ivp(motion, (0, 12), [0, 0], t_eval=np.linspace(11, 12, 2000), rtol=1e-9, atol=1e-12).y[0].max()
    amplitude = functions_of("oscillator")["amplitude"]
    assert amplitude(frequency=7, natural=10, damping=2, drive=1) == pytest.approx(swing, rel=1e-5)


def test_the_fin_s_heat_loss_is_that_of_a_boundary_value_solver(functions_of):
    h, k, perimeter, section, length, base = 40, 200, 0.1, 2e-4, 0.08, 60
    fin = solve_bvp(
        lambda x, y: np.vstack([y[1], h * perimeter / (k * section) * y[0]]),
        lambda start, end: [start[0] - base, end[1]],
        np.linspace(0, length, 20),
        np.zeros((2, 20)),
        tol=1e-8,
    )
    heat_loss = functions_of("fin")["heat_loss"]
    assert heat_loss(h, k, perimeter, section, length, base) == pytest.approx(-k * section * fin.y[1, 0], rel=1e-6)
