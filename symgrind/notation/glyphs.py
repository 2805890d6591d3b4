"""The characters that LaTeX, amssymb, MathJax and Matplotlib all know, and their commands."""


def _table(pairs: str) -> dict[str, str]:
    return {pair[0]: pair[1:] for pair in pairs.split()}


LETTERS = _table(
    r"""α\alpha β\beta γ\gamma δ\delta ϵ\epsilon ε\varepsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa ϰ\varkappa
    λ\lambda μ\mu ν\nu ξ\xi π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon ϕ\phi φ\varphi χ\chi ψ\psi
    ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    ℓ\ell ℏ\hbar ∂\partial ∇\nabla ∞\infty ∅\emptyset ∀\forall ∃\exists ¬\neg ∠\angle △\triangle √\surd ′\prime
    ⊥\perp ∥\parallel ∘\circ ∗\ast ⋆\star †\dagger ⊙\odot ⊕\oplus ⊗\otimes …\ldots ⋯\cdots ℵ\aleph
    ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil |\vert ‖\Vert ∑\sum ∏\prod ∫\int"""
)
OPERATORS = _table(r"++ −- ±\pm ∓\mp ×\times ·\cdot ÷\div ∪\cup ∩\cap ∧\wedge ∨\vee")
RELATIONS = _table(
    r"""== << >> ≠\neq ≤\leq ≥\geq ≈\approx ≡\equiv ∼\sim ≃\simeq ≅\cong ∝\propto ≪\ll ≫\gg ≲\lesssim ≳\gtrsim ∈\in
    ∉\notin ⊂\subset ⊆\subseteq →\to ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto
    ↑\uparrow ↓\downarrow"""
)
COMMANDS = LETTERS | OPERATORS | RELATIONS

# Characters that TeX draws with the glyph of another.
TWINS = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο∆⋅∙⩽⩾\u2126\u212a\u2010\u2011ʼ", "ABEZHIKMNOPTXoΔ··≤≥ΩK--’")

ACCENTS = {
    "hat": "^",
    "widehat": "^",
    "tilde": "~",
    "widetilde": "~",
    "bar": "‾",
    "overline": "‾",
    "dot": "˙",
    "ddot": "¨",
    "vec": "→",
    "check": "ˇ",
    "breve": "˘",
}
COMBINING = dict(zip("^~‾˙¨→ˇ˘", "\u0302\u0303\u0305\u0307\u0308\u20d7\u030c\u0306", strict=True))
# Each alphabet of LaTeX, and its name in Unicode.
FONTS = {
    "mathbf": "BOLD",
    "boldsymbol": "BOLD ITALIC",
    "mathcal": "SCRIPT",
    "mathbb": "DOUBLE-STRUCK",
    "mathfrak": "FRAKTUR",
    "mathsf": "SANS-SERIF",
    "mathtt": "MONOSPACE",
}
FUNCTIONS = {"sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "arcsin", "arccos", "arctan"}
FUNCTIONS |= {"exp", "ln", "log", "lg", "max", "min", "lim", "sup", "inf", "det"}

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱˣʸʳᵀᵏᵗ", "0123456789+−=()nixyrTkt", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ", "0123456789+−=()aeoxhklmnpstijruv", strict=True))
