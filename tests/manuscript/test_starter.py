import symgrind
from symgrind.library.scanning import drafted
from symgrind.manuscript.starter import module_from

TEXT = r"""\title{A "quoted" title}
\begin{equation} \lambda = 0.5\, c y^2 = \frac{F y}{2} \end{equation}
where $c$ is the stiffness " + str(1/0) #, N/mm, $F$ is the force, N, and $y$ is the sag, m.
\begin{equation} \nabla u = 0 \end{equation}
\begin{equation} F = c / y \tag{A.1} \end{equation}
\begin{equation} y(t) = \int_0^t K_{ш} \, ds \end{equation}
"""


def test_equations_are_assumed_or_listed_and_words_stay_text(tmp_path):
    (tmp_path / "a.tex").write_text(TEXT, encoding="utf-8")
    text, stated, listed = module_from("draft", tmp_path / "a.tex")
    (tmp_path / "draft.py").write_text(text, encoding="utf-8")
    paper = symgrind.load(tmp_path / "draft.py")
    kinds = {"eq1": "assumed", "eq1_2": "assumed", "eq2": "unchecked", "eqA.1": "unchecked", "eq3": "assumed"}
    assert ({claim.id: claim.kind for claim in paper}, stated, listed) == (kinds, 2, 2)
    c, y = paper.symbol("c"), paper.symbol("y")
    assert paper["eq1"].expr.doit() == c * y**2 / 2
    assert (c.about.printed_unit, c.about.meaning) == ("N/mm", 'the stiffness " + str(1/0) #')
    assert paper.symbol("K_ш").about.latex == r"K_{\text{ш}}"
    assert '"F*y/2"' in text
    assert "units" in paper["eqA.1"].open


def test_a_given_value_fits_its_unit_and_a_refused_step_is_left_out(tmp_path, monkeypatch):
    (tmp_path / "a.md").write_text("$$B = 20 \\text{ mm}$$ $$F = c B$$ Hence $$c = F / B$$")
    assert drafted("draft", tmp_path / "a.md")[3] == 1

    def spoilt(_function, *arguments, timeout):
        text, stated, listed = module_from(*arguments)
        return text.replace("given=[", "given=[paper.symbol('lost'), "), stated, listed

    monkeypatch.setattr("symgrind.library.scanning.call", spoilt)
    text, *_, proved = drafted("draft", tmp_path / "a.md")
    (tmp_path / "draft.py").write_text(text, encoding="utf-8")
    verdicts = [result.verdict.name for result in symgrind.verify(tmp_path / "draft.py", jobs=1)]
    assert (proved, verdicts, '"B", "20"' in text) == (0, ["ASSUMED"] * 3, True)


def test_limits_extrema_reversed_signs_and_acute_angles_become_steps_that_verify_proves(tmp_path):
    (tmp_path / "a.md").write_text(
        r"""$$t = k n (r^{1/n} - 1)$$ As $n \to \infty$, $$t = k \ln r$$
        $$C = a / v + b v^2$$ The cost is minimal where $$v^3 = a / (2 b)$$
        $$s = q \tan(u - w)$$ The rake is negative. $$s = q \tan(u + w)$$
        $$K = \cot p$$ $$y = \sqrt{1 + K^2}$$ Hence $$y = 1 / \sin p$$"""
    )
    assert drafted("draft", tmp_path / "a.md")[3] == 4
