"""Text that means something to LaTeX, HTML or Markdown, in every place where a user may put text."""

from symgrind import Paper, column, curve, misprint, rounding

TEXT = r"R&D 5% $x$ #1 a_b {c} \relax <script>alert(1)</script> *d* [e](f) ~g^h | -- Ґрунт різання é ő α ≈ ∞"
SYMBOLS = [r"\input{secret}", "a&b%", "x_{", r"\text{<script>}", r"K_{різ}", "$#", r"\frac{1}", "}{"]

paper = Paper(
    "awkward", title=f"Title {TEXT}", authors=[f"Author {TEXT}"], source=f"Source {TEXT}", note=f"Note {TEXT}"
)
x = paper.quantity("x", unit="%", meaning=f"Meaning {TEXT}", domain="positive")
odd = [paper.quantity(f"q{index}", latex) for index, latex in enumerate(SYMBOLS)]
paper.section(f"Section {TEXT}", f"Words {TEXT}")
first = paper.assume("(A.1*)", x, sum(symbol**2 for symbol in odd), source=f"Law {TEXT}", note=f"Claim {TEXT}")
paper.derive("ціна", 2 * x, 3 * first.expr, given=first, erratum=misprint(2 * first.expr, f"Reason {TEXT}"))
paper.unchecked("open", f"Question {TEXT}", reason=f"Why {TEXT}")
paper.table(
    "1 & {2}", {x: ["50"]}, column(2 * x, [("1,2", rounding("1,0", f"Cell {TEXT}"))]), caption=f"Caption {TEXT}"
)
paper.figure("крива.1", curve(odd[1], odd[1] ** 2, over={odd[1]: (0, 1)}, label=TEXT), caption=f"Figure {TEXT}")
