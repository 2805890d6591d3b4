"""What the documents say."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy.special import erf

import symgrind
from symgrind.model.bundled import bundled as shipped
from symgrind.report.curves import points
from symgrind.report.document import Document
from symgrind.report.files import errata_files, markdown_files
from symgrind.report.templates import Templates


def test_the_committed_errata_are_up_to_date(bundled):
    committed = (shipped("reports/templates").parent / "errata.md").read_text(encoding="utf-8")
    fresh = errata_files(list(bundled.values()), Templates())[Path("errata.md")]
    assert committed.splitlines() == fresh.splitlines(), "run `symgrind report --errata`"


def test_errata_come_most_serious_first_with_evidence_and_consequence(beam):
    text = errata_files([beam], Templates())[Path("errata.md")]
    assert [line for line in text.splitlines() if line.startswith("###")] == [
        "### beam, after (7)",
        "### beam, (2)",
        "### beam, Table 1, $`w_{\\text{кін}}`$ at $`P = 20\\,\\mathrm{N}`$",
    ]
    assert r"\frac{PL^{3}}{\boxed{2}EJ_{z}}" in text
    assert r"\frac{PL^{3}}{\boxed{3}EJ_{z}}" in text
    assert "these still hold: (4), 1 cell of Table 1 and 1 statement in the text. These fail even so: 2 cells" in text
    assert f"{1 - np.exp(-3):.6f}" in text
    assert "An invented paper." in text
    assert symgrind.__version__ not in text


@pytest.mark.parametrize(
    "expected",
    [
        "Our extension (X1): proved",
        "Differentiate with respect to $`x`$:",
        r"$`E = 200\,\mathrm{GPa}`$",
        r"| $`20`$ | $`\boxed{3{,}35}`$ | $`3.33333`$ |",
        r"| $`\varphi`$ | slope | $`\text{°}`$ | $`-90 \lt \varphi \lt 90`$ |",
        "Not checked: the measurements are not given.",
        "![Figure 1](beam-figures/shape.svg)",
    ],
)
def test_a_page_holds_each_kind_of_thing(markdown, expected):
    assert expected in markdown


def test_no_step_puts_a_symbol_in_for_its_namesake():
    result = symgrind.verify("novikov2018")
    text = markdown_files(Document(result, [result["same_deflection"].claim]), Templates())[Path("novikov2018.md")]
    assert r"$`B = 1/\bar{\beta}`$:" in text
    assert r"$`\tau = \tau`$" not in text


@pytest.fixture(scope="module")
def markdown(beam):
    return markdown_files(beam, Templates())[Path("beam.md")]


def test_curves_have_the_values_of_their_formulas(beam):
    shape, odd, _ = (plate.figure for plate in beam.plates)
    assert points(shape.curves[0], shape)[1][-1] == pytest.approx(10 / (3 * 200e9 * 1e-8) * 1000)
    (n, integral), (t, half_real), (time, root) = (points(curve, odd) for curve in odd.curves)
    assert list(n) == [1, 2, 3, 4, 5, 6]
    assert integral == pytest.approx(np.sqrt(np.pi) / 2 * erf(n / 3))
    assert list(np.isnan(half_real)) == list(t < 2)
    assert root**3 + root == pytest.approx(time, abs=1e-12)


def test_each_bundled_figure_has_points(bundled):
    for plate in (plate for document in bundled.values() for plate in document.plates):
        assert np.isfinite(points(plate.figure.curves[0], plate.figure)).any(), plate.figure.id


def test_a_copied_template_of_parts_need_not_know_the_errata(beam, tmp_path):
    (tmp_path / "parts.md").write_text("{% macro pair(entry) %}{% endmacro %}{% macro cells(sheet) %}{% endmacro %}")
    assert errata_files([beam], Templates(tmp_path)) == errata_files([beam], Templates())


def test_in_each_graph_premises_stand_to_the_left_and_no_claims_overlap(bundled):
    for document in bundled.values():
        graph = document.graph
        nodes = {node.link: node for node in graph.nodes}
        assert graph.edges
        assert all(nodes[edge.premise].x < nodes[edge.conclusion].x for edge in graph.edges)
        assert all(abs(a.x - b.x) >= a.width or abs(a.y - b.y) >= a.height for a, b in combinations(graph.nodes, 2))


def test_papers_claims_and_results_show_as_mathematics_in_jupyter():
    paper = symgrind.load(Path(__file__).parent / "samples" / "awkward.py")
    results = symgrind.verify(paper)
    for item in (paper, paper["ціна"], results, results["ціна"], symgrind.check("sqrt(x**2) = x")):
        assert "<math" in item._repr_html_()
        assert "<script" not in item._repr_html_()
    assert "refuted" in results["ціна"]._repr_html_()
    assert paper["ціна"]._repr_latex_().startswith(r"$\displaystyle 2x = 3")
