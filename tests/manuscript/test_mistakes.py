import pytest

# The kind, a text with a gap, what is wrong in the gap, and what is right.
PAIRS = [
    ("arithmetic", r"$12 \cdot 12 = @$", "145", "144"),
    ("arithmetic", r"$\frac12 + \frac13 = @$", r"\frac25", r"\frac56"),
    ("arithmetic", r"$2.5 \cdot 4 = @$", "11", "10"),
    ("arithmetic", r"$F = 12.5 \cdot 9.81 = @$ N", "132.6", "122.6"),
    ("arithmetic", r"$\frac{100\,\text{m}}{20\,\text{s}} = @\,\text{km/h}$", "5", "18"),
    ("arithmetic", r"$5\,\text{N} \cdot 2\,\text{m} = 10\,\text{@}$", "W", "J"),
    ("arithmetic", r"Глубина $t = 0,50 \cdot 0,010 = @$ мм", "50", "5,0"),
    ("arithmetic", r"$\sin 30^\circ = @$", "0.866", "0.5"),
    ("arithmetic", r"$\sqrt{2} \approx @$", "1.73", "1.4"),
    ("arithmetic", r"$\eta = \frac{45}{60} = @\%$", "85", "75"),
    ("arithmetic", r"$\SI{800}{kg/m^3} \times \SI{2e-3}{m^3} = \SI{@}{kg}$", "16", "1.6"),
    ("arithmetic", r"$\cos 60^0 = @$", "0,87", "0,5"),
    ("arithmetic", r"$7 \cdot 8 = @$ bolts", "54", "56"),
    ("arithmetic", r"$64/1600 = @$ is small", "0.4", "0.04"),
    ("chain", r"$E = k \sin^2 t + k \cos^2 t = @ k$", "2", ""),
    ("derivative", r"$(x^2 \ln x)' = 2x \ln x + x@$", "^2", ""),
    ("series", r"$1 + x + x^2 + \dots = \frac{1}{1 @ x}$", "+", "-"),
    (
        "dimensions",
        r"$$M = F @ l$$ with $M$ the moment in N$\cdot$m, $F$ the force in N and $l$ the arm in m.",
        "/",
        "",
    ),
    (
        "dimensions",
        r"$$s = v @ t$$ Here $s$ [$\mu$m] is the path, $v$ [m/s] is the speed and $t$ (s) is time.",
        "/",
        "",
    ),
    ("dimensions", "$$p = F @ A$$\n\n| Symbol | Unit |\n|-|-|\n| $p$ | Pa |\n| $F$ | N |\n| $A$ | m² |", "", "/"),
    (
        "dimensions",
        "$$p = F @ A$$\nName & Sign & Units \\\\\nload & $p$ & Pa\\\\\nforce & $F$ & N\\\\\n& $A$ & m²",
        "",
        "/",
    ),
    ("dimensions", "$$C = m @ c$$ where $C$ is total (J/K), $m$ is mass (kg), $c$ is specific (J/(kg K)).", "/", ""),
    ("chain", r"$F = m(a+b)(a-b) = m(a^2 @ b^2)$", "+", "-"),
    ("chain", r"$y = 2\sin x\cos x = @ 2x$", r"\cos", r"\sin"),
    ("chain", r"$y = 0.4 \cdot 23 \cdot b = @ \cdot b$", "12.2", "9.2"),
    ("derivative", r"$\frac{d}{dx} \sin 2x = @\cos 2x$", "", "2"),
    ("derivative", r"$\frac{\partial}{\partial x}(x^2 y) = @ x y$", "3", "2"),
    ("integral", r"$\int x e^{x} dx = x e^x @ e^x + C$", "+", "-"),
    ("integral", r"$\int_0^L q x\,dx = \frac{qL^2}{@}$", "3", "2"),
    ("integral", r"$\int_0^1 e^{-x^2} dx = @$", "0.847", "0.747"),
    ("limit", r"$\lim_{n\to\infty} \left(1 + \frac{2}{n}\right)^n = e@$", "", "^2"),
    ("limit", r"$\lim_{x\to\infty} \frac{\ln x}{x} = @$", r"\infty", "0"),
    ("sum", r"$\sum_{k=1}^{n} k = \frac{n(n @ 1)}{2}$", "-", "+"),
    ("series", r"$\sin x = x - \frac{x^3}{@} + \frac{x^5}{120} - \dots$", "3", "6"),
    ("series", r"$e^x = 1 + x + @ x^2 + O(x^3)$", "", r"\frac12"),
    ("series", r"$\sqrt{1+x} \approx 1 + \frac{x}{2} @ \frac{x^2}{8}$", "+", "-"),
    ("series", r"$\ln x = (x-1) @ \frac{(x-1)^2}{2} + \cdots$", "+", "-"),
    ("dimensions", r"$$F = c @ y$$ where $F$ is the force, N; $c$ is the stiffness, N/m; $y$ is the sag, mm.", "/", ""),
    ("dimensions", r"$$E = m v@$$ where $E$ is energy (J), $m$ is mass (kg) and $v$ is speed (m/s).", "", "^2"),
    ("dimensions", r"$$P = F @ t,$$ де $P$ – імпульс, Н·с; $F$ – сила, Н; $t$ – час, с.", "/", r"\cdot"),
    ("dimensions", r"$$q = m @ c$$ где q — теплоёмкость, Дж/К; m — масса, кг; c — удельная, Дж/кг·К.", "/", ""),
]


@pytest.mark.parametrize(("kind", "text", "wrong", "right"), PAIRS, ids=[f"{p[0]}{n}" for n, p in enumerate(PAIRS)])
def test_the_wrong_form_is_found_and_the_right_form_is_checked(scan, found, kind, text, wrong, right):
    assert found(text.replace("@", wrong)) == [(1, kind)]
    mended = scan(text.replace("@", right))
    assert (mended.findings, mended.checked) == ((), 1)


@pytest.mark.parametrize(
    ("text", "repair"),
    [
        (r"$12 \cdot 12 = 145$", "144"),
        (r"$\frac{75 - 50}{2} = 15$", "12.5"),
        (r"$\frac{75 - 50}{2} = 7.5$", "12.5"),
        (r"$5\,\text{mm} = 0.05\,\text{m}$", "0.005 m"),
        (r"$450 \times 157.1 = \SI{76.7}{\kilo\watt}$", "70.7 kW"),
        (r"$120 \cos 30^\circ = 60.0$ mm", "103.9 mm"),
        (r"$\frac{45}{60} = 85\%$", "75 %"),
        (r"$\frac{d}{dx} \sin 2x = \cos 2x$", "the derivative is 2*cos(2*x)"),
        (r"$y = (x-1)^2 = x^2 - x + 1$", "(x-1)^2 = x^2 - 2 x + 1"),
        (r"$\int_0^1 x^2 dx = \frac12$", "1/3"),
        (r"$\cos x = 1 + \frac{x^2}{2} + \dots$", "1 - x**2/2 + ..."),
    ],
)
def test_a_finding_carries_its_repair(scan, text, repair):
    assert scan(text).findings[0].repair == repair


def test_a_wrong_row_of_a_chain_is_one_finding_on_its_own_line(scan):
    rows = [
        r"\begin{align}",
        r"f &= (x-1)(x+2) \nonumber \\",
        r"&= x^2 + x - 3 \nonumber \\",
        "&= x(x+1) - 2",
        r"\end{align}",
    ]
    [finding] = scan("\n".join(rows), "a.tex").findings
    assert (finding.origin.line, finding.equation) == (3, "1")


def test_one_approximation_does_not_excuse_another(found):
    assert found(r"$\cos x \approx 1 - x^2/2$, $\sin x \approx x - x^3/3$") == [(1, "series")]


def test_counts_tell_what_was_not_checked_and_why(scan):
    result = scan("$$2 + 2 = 4$$\n$$F = m a$$\n$$\\unknown u = 0$$\nHere $u$ is no statement.")
    assert (result.formulas, result.read, result.checked) == (3, 2, 1)
    assert [(skip.origin.line, skip.was_read) for skip in result.skips] == [(2, True), (3, False)]


def test_a_side_file_gives_units(scan, found, tmp_path):
    (tmp_path / "paper.units").write_text(
        "# units\n\\rho_g = kg/m^3\n\\Delta p, p_0 = kPa\nv = м/с\n", encoding="utf-8"
    )
    assert found("$$\\Delta p = \\rho_g v^2$$\n$$p_0 = \\rho_g v$$") == [(2, "dimensions")]
    (tmp_path / "paper.units").write_text("v = m/s\nF = blips\n")
    assert "paper.units:2: unknown unit" in scan("$F = 1$").error


def test_a_letter_may_change_its_meaning(found):
    first = "$$F = c y$$\nwhere $F$ is a force, N; $c$ is a stiffness, N/m; $y$ is a length, m.\n\n"
    assert found(first + "$$y = c t$$\nwhere $c$ is a speed, m/s; $t$ is a time, s.") == []
    assert found(first + "$$F = y / c$$\nwhere $c$ is now the compliance.") == []
