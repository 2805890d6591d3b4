"""The appendix and the brief, read as text."""

import re
from functools import cache
from pathlib import Path

import pytest
import sympy as sp

import symgrind
from symgrind import InputError, Paper, error, limit, misprint, substitute
from symgrind.model.results import Result, Verdict, Witness
from symgrind.notation.linear import linear
from symgrind.notation.text import Text
from symgrind.report.article import Display, Heading, Paragraph
from symgrind.report.document import Document
from symgrind.report.evidence import Evidence
from symgrind.report.files import markdown_files
from symgrind.report.prose import Link, Styled
from symgrind.report.selection import named
from symgrind.report.templates import Templates

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def spoken(piece):
    match piece:
        case Paragraph(parts=parts) | Styled(text=parts) | (tuple() as parts):
            return "".join(map(spoken, parts))
        case Display(formulas, tag):
            return f" [{' '.join(map(linear, formulas))}{f' {tag.text}' if tag else ''}] "
        case Link(text) | Heading(text):
            return text
    return piece if isinstance(piece, str) else linear(piece) if hasattr(piece, "items") else ""


def read(document, style):
    return re.sub(" +", " ", "\n".join(map(spoken, document.article(style).blocks)))


@cache
def told(document):
    return read(document, "appendix")


def chosen(target, *names):
    result = symgrind.verify(target)
    return Document(result, named(result.paper, names))


@pytest.fixture(scope="module")
def fin():
    return read(Document(symgrind.verify(EXAMPLES / "fin.py")), "appendix")


@pytest.mark.parametrize(
    "expected",
    [
        "Fourier's law: [q = −k·A·(dθ/dx). (4)]",
        "Solving (2) with θ = θ_b at x = 0 and dθ/dx = 0 at x = L gives",
        "Differentiating (3) with respect to x gives",
        "Substituting (5) in (6) and using (1) gives",
        "Letting L → ∞ in (3) gives [θ = θ_b·e^(−m·x). (8)]",
        "A longer fin is less efficient: by (7), η decreases with L.",
        "proves 6 results",
    ],
)
def test_an_appendix_tells_steps_in_sentences(fin, expected):
    assert expected in fin


@pytest.mark.parametrize(
    "expected",
    [
        "≈ 1 − (ω·τ)²/2, (3)] provided that ω·τ ≪ 1.",
        "[r̂ = L[1 − e^(−t/τ)](s). (4)]",
        "L⁻¹[1/(s·(1 + τ·s))](t)",
        "Here L is the Laplace transform.",
        "Expanding (6) in t about 0 to order 1 gives [r ≈ t/τ. (7)]",
        "Setting this to zero and solving for ω gives [ω = 1/τ. (9)]",
        "[∂u/∂t = a·(∂²u/∂x²). (11)]",
        "Substituting x = 0 in (10) gives u = 0.",
        "[δ = √π·√a·√τ ≈ 1.77·√(a·τ). (13)]",
        "In (13), a decimal coefficient is the exact one, rounded.",
        "Iterating (14) from e_n = 1 at n = 0 gives",
        "Solving (16) for p and q gives [p = r/2. (17)] In the same way, [q = r/2. (18)]",
        "[θ = 24.6·E + 0.3. (19)]",
        "θ ≈ 101.16 °C, within (100 ± 2) °C",
    ],
)
def test_an_appendix_tells_engineering_mathematics(probe, expected):
    assert expected in told(probe)


def test_an_integral_is_one_chain_through_its_antiderivative(beam):
    assert "dx = [−P²·(L − x)³/(6·E·J_z)]₀^L = P²·L³/(6·E·J_z). (4)]" in told(beam)


def test_the_notation_calls_a_complex_quantity_so_and_gives_no_symbol_as_its_own_meaning(probe):
    (table,) = (block for block in probe.article("appendix").blocks if block.kind == "nomenclature")
    meanings = {linear(symbol): spoken(meaning) for symbol, meaning in table.rows}
    assert meanings["H"] == "response, complex"
    assert "omega" not in meanings["ω"]


def test_the_equation_of_another_paper_is_stated_once(bundled):
    text = told(bundled["novikov2018"])
    assert text.count("From (14) of Novikov (2025) we take") == 1
    assert "novikov2025" not in text


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("kalchenko2018", "we use stand-ins of our own"),
        ("kalchenko2018", " and 0 ≤ x ≤ B."),
        ("novikov2017", "Differentiating (5) twice with respect to"),
        ("novikov2017", "With (15), equation (14) becomes"),
        ("novikov2018", "for 0 < ψ − γ < π/2."),
        ("novikov2018", "As ω → π/2, tan ω → ∞."),
        ("novikov2025", "This corrects the paper's 3.15: the last digit"),
    ],
)
def test_an_appendix_reads_as_a_mathematician_writes(bundled, key, expected):
    assert expected in told(bundled[key])


def test_an_appendix_has_the_equations_in_the_papers_order_where_it_can(bundled):
    assert re.findall(r" \((\d+)\)\]", told(bundled["novikov2017"])) == [str(number) for number in range(1, 17)]


def test_only_two_bounds_on_one_quantity_make_a_range():
    paper = Paper("ranges")
    a, b, c, s = (paper.quantity(name) for name in "abcs")
    paper.assume("1", s, a + b, where=[a < 0, b > 0, c > 1, c <= 2])
    assert "for a < 0, b > 0 and 1 < c ≤ 2." in read(Document(symgrind.verify(paper)), "appendix")


def test_a_premise_is_stated_once(fin):
    assert fin.count("d²θ/dx² = m²·θ") == 1


def test_one_result_comes_with_just_what_it_rests_on():
    text = read(chosen(EXAMPLES / "fin.py", "8"), "appendix")
    assert re.findall(r" (\(\w+\))\]", text) == ["(2)", "(3)", "(8)"]
    assert text.index("Premises") < text.index("(2)]") < text.index("Derivation")


def test_an_unknown_id_is_refused():
    with pytest.raises(InputError, match="fin has no claim 'eq88'"):
        chosen(EXAMPLES / "fin.py", "eq88")


def test_every_reference_in_an_appendix_leads_to_a_display_before_it(bundled):
    for document in bundled.values():
        stated = set()
        for block in document.article("appendix").blocks:
            for part in getattr(block, "parts", ()):
                if isinstance(part, Display):
                    stated.add(part.tag and part.tag.anchor)
                else:
                    assert {one.anchor for one in part if isinstance(one, Link) and one.anchor} <= stated


def test_an_appendix_gives_corrected_forms_and_says_so(beam):
    text = read(beam, "appendix")
    assert "[w_кін = P·L³/(3·E·J_z). (2)] This corrects a misprint in the paper: the 2 should be a 3." in text
    assert "2·E·J_z). (2)" not in text
    assert "at P = 20 N is 3.33, not 3.35" in text


@pytest.fixture(scope="module")
def flawed():
    paper = Paper("flawed")
    a, b, s, d = (paper.quantity(name, domain="positive") for name in "absd")
    eq1 = paper.assume("1", s, (a + b) ** 2)
    paper.claim("large", s > 3 * a * b + 2 * a**2, given=eq1, erratum=error(None, "it is not always so"))
    eq2 = paper.derive("2", s, a**2 + b**2, by=eq1, erratum=misprint(a**2 + 2 * a * b + b**2, "a term is lost"))
    paper.derive("3", s / 2, (a**2 + b**2) / 2, given=eq2, erratum=misprint((a + b) ** 2 / 2, "it is lost here too"))
    slip = error(b**2, r"the \(b^2\) has become \(b\)", check="try 2", effect="all is lost", weight=1)
    paper.derive("thin", s, b, by=limit(eq1, a, 0), erratum=slip, at="the abstract")
    paper.derive("even", s, 3 * b**2, by=substitute(eq1, {a: b}), restated="the paper has words")
    paper.number("4", d, "1.5", open="no data")
    paper.unchecked("figure", "Fig. 1 has no axes", reason="what does it show?", query=True)
    return Document(symgrind.verify(paper))


def test_an_appendix_never_presents_as_true_what_is_not_established(flawed):
    text = read(flawed, "appendix")
    assert text.count("Refuted.") == 2
    assert "Not established. The paper states that [d = 1.5. (4)] This is undecided: no data." in text
    assert "3 statements are not established" in text
    assert "We leave out" not in text  # a question to the authors is no statement of theirs


def test_a_brief_counts_causes_and_puts_the_most_serious_first(flawed):
    text = read(flawed, "brief")
    assert re.findall(r"(?m)^\d+\. [^.]*", text) == [
        "1. After (3)",
        "2. The abstract",
        "3. After (1)",
        "4. Equation (2)",
        "5. After (4)",
    ]
    assert "5 could be checked, and 0 hold. What fails has 4 causes" in text
    assert "From the same cause: (3), where it is lost here too." in text
    assert not re.search(r"\([UX]\d", text)


@pytest.mark.parametrize(
    "expected",
    [
        "The b² has become b. As printed, s = b as a → 0; corrected, s = b². Check. Try 2. Effect. All is lost.",
        "Restated, s = 3·b² at a = b; proposed, s = 4·b². (The paper has words.)",
        "Not settled\n(4): no data.",
        "Questions to the authors\n5. After (4). Fig. 1 has no axes. What does it show?",
    ],
)
def test_a_brief_says_what_was_found_and_no_more(flawed, expected):
    assert expected in read(flawed, "brief")


def test_the_check_that_a_brief_makes_up_can_be_redone(flawed):
    found = re.search(
        r"Equation \(2\).*At a = (\S+) and b = (\S+), the two sides are (\S+) and (\S+)\.", read(flawed, "brief")
    )
    a, b, true, printed = (float(sp.Rational(text)) for text in found.groups())
    assert (true, printed) == pytest.approx(((a + b) ** 2, a**2 + b**2))


def test_the_check_of_an_empirical_formula_is_in_its_own_units():
    paper = Paper("handbook")
    feed, speed = paper.quantity("s", unit="mm", domain="positive"), paper.quantity("v", unit="m/min")
    eq1 = paper.assume("1", speed, 30 / sp.sqrt(feed), empirical=True)
    paper.derive("2", speed, 3 / sp.sqrt(feed), by=eq1)
    found = re.search(
        r"At s = (\S+) mm, the two sides are (\S+) m/min and", read(Document(symgrind.verify(paper)), "brief")
    )
    assert float(found[2].rstrip("…")) == pytest.approx(30 / float(found[1]) ** 0.5, rel=1e-4)


def test_a_witness_that_is_a_root_is_given_by_its_digits():
    claim = symgrind.Paper("p").claim("c", "1 = 1")
    found = Result(Verdict.REFUTED, "counterexample", witness=Witness({"x": "Root(cos(x) - x, x, 0, 1)"}, "1", "2"))
    assert spoken(Evidence(claim, []).witness(found)).startswith("At x = 0.739085…,")


def test_a_brief_gives_an_approximation_with_its_limit():
    paper = Paper("near")
    paper.quantity("x", domain="positive")
    paper.claim("1", "cos(x) ~ 1 - x**2", where="x << 1")
    assert "cos x ≈ 1 − x² for x ≪ 1" in read(Document(symgrind.verify(paper)), "brief")


def test_a_brief_has_one_decimal_mark(beam):
    assert "The printed 3.35 is 0.5 % above the recomputed 3.33" in read(beam, "brief")


def test_the_full_report_places_limits_and_marks_restatements(flawed):
    text = markdown_files(flawed, Templates())[Path("flawed.md")]
    assert r"\text{as }a \to 0" in text
    assert r"\text{at }a = b" in text
    assert "(U2)](#claim-thin), the abstract |" in text
    assert "The $`b^{2}`$ has become $`b`$." in text


def test_our_own_claims_are_counted_apart(beam):
    assert "Ours, and not the paper's, are 1 extension: 1 proved." in spoken(beam.tally)
    assert sum(beam.own_counts.values()) == beam.total - 1


def test_an_erratum_can_only_repeat_another():
    paper = Paper("p")
    a = paper.quantity("a")
    paper.claim("one", a > 1, erratum=error(None, "no", repeats="two"))
    paper.claim("two", "a = a")
    with pytest.raises(InputError, match="one cannot repeat 'two'"):
        symgrind.verify(paper)
    with pytest.raises(InputError, match="no option 'efect'"):
        paper.claim("three", a > 1, erratum=error(None, "no", efect=""))


def test_no_note_of_the_five_papers_spells_an_index_with_an_underscore(bundled):
    for key in bundled:
        for claim in symgrind.load(key):
            erratum = claim.erratum
            texts = [claim.note, claim.source, claim.open, claim.restated]
            for text in texts + ([erratum.reason, erratum.check, erratum.effect] if erratum else []):
                words = [
                    piece for piece in (text.pieces if isinstance(text, Text) else [text]) if isinstance(piece, str)
                ]
                assert not re.search(r"[_\\]", "".join(words)), claim.id


def test_a_system_is_solved_from_its_equations_and_an_empirical_formula_is_marked():
    paper = Paper("pair")
    a, b, total, gap = (paper.quantity(name, unit="mm") for name in ("a", "b", "s", "d"))
    both = [paper.assume("1", total, a + b), paper.assume("2", gap, a - b)]
    paper.derive("3", a, (total + gap) / 2, by=symgrind.solve(both, [a, b]))
    paper.assume("4", gap, total**2 / 100, empirical=True)
    text = read(Document(symgrind.verify(paper)), "appendix")
    assert "We take [s = a + b. (1)] [d = a − b. (2)]" in text
    assert "Solving (1) and (2) for a and b gives [a = " in text
    assert "In (4), each symbol stands for a bare number" in text


def test_a_consequence_that_is_undecided_is_not_said_to_fail():
    paper = Paper("later")
    a, s, d = (paper.quantity(name, domain="positive") for name in "asd")
    eq1 = paper.assume("1", s, 2 * a)
    eq2 = paper.derive("2", d, 5 * a, by=substitute(2 * s, eq1), erratum=misprint(4 * a, "the factor is 4"))
    paper.number("3", d, "1.5", given=eq2, open="no data")
    text = read(Document(symgrind.verify(paper)), "brief")
    assert "Effect. These rest on it, and are undecided: (3)." in text
