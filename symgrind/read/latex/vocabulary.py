"""The commands and characters that have a meaning in a formula."""

import unicodedata

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
_GREEK_NAMES = [*_GREEK.split(), "omega"]
_VARIANTS = ["varepsilon", "vartheta", "varkappa", "varpi", "varrho", "varsigma", "varphi", "ell", "hbar"]
_VARIANTS += ["varnothing", "emptyset", "square"]
LETTERS = {"\\" + name for name in (*_GREEK_NAMES, *map(str.capitalize, _GREEK_NAMES), *_VARIANTS)}


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: chosen for chosen, others in table.items() for spelling in others.split()}


def _greek_character(name: str) -> str:
    return unicodedata.lookup(f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name.replace('mbd', 'md')}")


# Each command or character that has a more usual spelling.
SYNONYMS = {_greek_character(name): "\\" + name for low in _GREEK_NAMES for name in (low, low.capitalize())}
SYNONYMS |= {rf"\var{name.capitalize()}": rf"\{name.capitalize()}" for name in _GREEK_NAMES}  # italic capitals
SYNONYMS |= {rf"\up{name}": rf"\{name}" for name in _GREEK_NAMES}
SYNONYMS |= _spellings(
    {
        "-": "− – ‐ ‑",
        r"\cdot": r"· ⋅ ∙ • ∗ * \ast \cdotp \bullet \vdot \dotproduct \centerdot",
        r"\times": r"× \cross \crossproduct",
        "/": r"∕ ⁄ \slash",
        r"\div": "÷",
        r"\pm": "±",
        r"\mp": "∓",
        r"\le": r"<= ≤ ⩽ \leq \leqslant \leqq",
        r"\ge": r">= ≥ ⩾ \geq \geqslant \geqq",
        r"\ne": r"≠ \neq \not=",
        r"\ll": "<< ≪",
        r"\gg": ">> ≫",
        r"\sim": "∼",
        r"\propto": "∝",
        r"\in": "∈",
        r"\nabla": "∇",
        r"\oint": r"∮ \oiint",
        r"\top": r"\intercal ⊤",
        r"\langle": "⟨ 〈",
        r"\rangle": "⟩ 〉",
        r"\|": r"‖ \Vert \lVert \rVert",
        r"\Omega": "\\ohm \u2126",
        r"\%": r"\percent",
        "<": r"\lt",
        ">": r"\gt",
        r"\approx": r"≈ ≃ ≅ \simeq \cong \approxeq \thickapprox",
        r"\equiv": r":= ≔ ≡ \doteq \coloneqq \triangleq",
        r"\to": r"→ \mapsto \rightarrow \longrightarrow",
        r"\implies": r"⇒ ⇔ ⟹ ∴ \Leftarrow \impliedby \leftrightarrow"
        r" \Rightarrow \Longrightarrow \Leftrightarrow \Longleftrightarrow \iff \therefore",
        r"\dots": r"... … ⋯ \ddots \ldots \cdots \dotsb \dotsc \dotsm \vdots",
        r"\infty": "∞",
        r"\partial": "∂",
        r"\int": "∫",
        r"\sum": "∑",
        r"\mu": "µ",
        r"\phi": "ϕ",
        r"\varphi": "φ",
        r"\varepsilon": "ε",
        r"\epsilon": "ϵ",
        r"\Delta": r"∆ \triangle \vartriangle \bigtriangleup",
        "i": r"\imath",
        "j": r"\jmath",
        "'": "′ ’",
        "|": r"\vert \mid ∣",
        r"\{": r"\lbrace",
        r"\}": r"\rbrace",
        "[": r"\lbrack",
        "]": r"\rbrack",
        r"\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
        r"\binom": r"\dbinom \tbinom",
        r"\dd": r"\d \diff \dif",
        r"\mod": r"\bmod",
        r"\bar": r"\overline",
        r"\hat": r"\widehat",
        r"\tilde": r"\widetilde",
        r"\vec": r"\overrightarrow",
        r"\bold": r"\mathbf \boldsymbol \bm \pmb \symbf \symbfit \symbfup \mathbfit",
        r"\perp": r"\bot",
        r"\dagger": r"\dag",
        r"\star": "⋆",
        r"\cal": r"\mathcal \mathscr \mathfrak",
        "\\\\": r"\cr \newline",
    }
)

# Widths in eighteenths of a quad.
SPACES = {r"\quad": 18, r"\qquad": 36, r"\hspace": 18, r"\hfill": 18, r"\eqno": 18, r"\enspace": 9, "~": 6, "\\ ": 6}
SPACES |= {r"\,": 3, r"\thinspace": 3, r"\:": 4, r"\medspace": 4, r"\;": 5, r"\thickspace": 5, "\\\n": 6, r"\space": 6}
INVISIBLE = {r"\!", r"\negthinspace", r"\negmedspace", r"\negthickspace", r"\limits", r"\nolimits", r"\nonumber"}
INVISIBLE |= {r"\displaystyle", r"\textstyle", r"\notag", r"\allowbreak", r"\mathop", r"\/"}
INVISIBLE |= {r"\ensuremath", r"\qedhere", r"\middle", r"\hfil", r"\hline"}
INVISIBLE |= {r"\checkmark", r"\IEEEeqnarraynumspace", r"\IEEEnonumber", r"\IEEEyesnumber", r"\mathstrut", r"\strut"}
_SIZES = "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge scriptstyle scriptscriptstyle"
_SHAPES = "normalfont rmfamily sffamily ttfamily upshape itshape slshape scshape mdseries"
FONTS = {"\\" + name for name in (*_SIZES.split(), *_SHAPES.split())}  # that change no meaning
INVISIBLE |= FONTS | {r"\displaybreak"}
INVISIBLE |= {
    r"\nobreak",
    r"\protect",
    r"\relax",
    r"\xspace",
    r"\qed",
    r"\pause",
    r"\boldmath",
    r"\centering",
}
INVISIBLE |= {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")}
WITH_HIDDEN_ARGUMENT = {r"\label", r"\tag", r"\hspace", r"\vspace", r"\color", r"\textcolor", r"\phantom"}
WITH_HIDDEN_ARGUMENT |= {r"\vphantom", r"\hphantom"}
WITH_HIDDEN_ARGUMENT |= {r"\index", r"\footnote", r"\noalign", r"\mspace", r"\rule"}
# What is in these is printed as it would be without them. Of a brace, the script is a remark.
WRAPPERS = {r"\boxed", r"\tcbhighmath", r"\Aboxed", r"\lefteqn", r"\mathrel", r"\mathbin", r"\mathord", r"\smash"}
WRAPPERS |= {r"\tcboxmath", r"\ovalbox", r"\mathnormal", r"\symit"}
WRAPPERS |= {r"\underbrace", r"\overbrace", r"\shoveleft", r"\shoveright", r"\mathclap", r"\substack", r"\alert"}
TEXTS = {r"\text", r"\textrm", r"\textit", r"\textbf", r"\textnormal", r"\textup", r"\mbox", r"\hbox", r"\mathrm"}
TEXTS |= {
    r"\mathit",
    r"\symup",
    r"\mathsf",
    r"\mathtt",
    r"\si",
    r"\unit",
    r"\mathbb",
    r"\textsc",
    r"\textsf",
    r"\texttt",
    r"\fbox",
}
ALIGNMENTS = {"equation", "displaymath", "math", "align", "aligned", "alignat", "alignedat", "flalign", "eqnarray"}
ALIGNMENTS |= {"gather", "gathered", "multline", "multlined", "split", "dmath", "IEEEeqnarray"}

ACCENTS = {r"\bar", r"\hat", r"\tilde", r"\dot", r"\ddot", r"\vec", r"\check", r"\breve", r"\bold", r"\cal"}
IN_BRACKETS = r"\of"  # the brackets of a name such as [X], which count as an accent
ACCENTS |= {IN_BRACKETS, r"\accented", r"\underline", r"\dddot", r"\mathring"}
LIST = r"\list"  # the a, b of a, b > 0, whose parts are its entries
ARGUMENTS = {r"\frac": 2, r"\binom": 2, r"\sqrt": 1} | dict.fromkeys(ACCENTS, 1)
BRACKETS = {"(": ")", "[": "]", r"\{": r"\}", r"\lfloor": r"\rfloor", r"\lceil": r"\rceil", r"\lvert": r"\rvert"}
BRACKETS |= {r"\langle": r"\rangle", r"\lVert": r"\rVert"}
MATRICES = {"matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "array"}
INTEGRALS = {r"\int", r"\oint", r"\iint", r"\iiint"}
NAMED_OPERATORS = {
    r"\det",
    r"\arg",
    r"\gcd",
    r"\dim",
    r"\sup",
    r"\inf",
    r"\ker",
    r"\Re",
    r"\Im",
    r"\Pr",
    r"\tr",
    r"\rot",
}
CALL_BRACKETS = ("(", "[", r"\{")
EXPECTATIONS = ("E", "M", "D", "V", "P", "Var", "Cov")  # of probability, whose argument may be in any bracket
SIMILARITY_NUMBERS = ("Re", "Pr", "Nu", "Gr")

SIGNS = {"+", "-", r"\pm", r"\mp"}
TIMES = {r"\cdot", r"\times"}
PRODUCTS = {r"\otimes", r"\odot", r"\wedge", r"\oplus", r"\star", r"\cap", r"\cup"}  # of things other than numbers
OPERATORS = SIGNS | TIMES | PRODUCTS | {"/", r"\div", r"\mod"}
COMPARISONS = {"=", "<", ">", r"\le", r"\ge", r"\ne", r"\approx", r"\equiv"}
RELATIONS = COMPARISONS | {r"\sim", r"\propto", r"\to", r"\ll", r"\gg", r"\lesssim", r"\gtrsim", r"\in"}

# Words that join statements, and so are never names.
_CONDITIONS = "if for when at при если якщо для коли когда"
_OTHERWISE = "otherwise else иначе інакше"
_JOINING = "and or where with so then thus hence since as because и или где тогда откуда і та або де тоді звідки"
CONDITIONS, OTHERWISE = set(_CONDITIONS.split()), set(_OTHERWISE.split())
CONNECTIVES = CONDITIONS | OTHERWISE | set(_JOINING.split())

# Each function's name in `read.functions`, and its spellings. The list is closed: none is put together from a prefix,
# since "ar" + "ctg" is no arccotangent, and "arc" + "h" nothing at all. The arccotangent of Russian and Ukrainian
# books runs from 0 to pi, so it is not SymPy's acot, which is odd.
FUNCTION_NAMES = _spellings(
    {
        "sin": "sin sen",
        "cos": "cos",
        "tan": "tan tg",
        "cot": "cot ctg cotan cotg",
        "sec": "sec",
        "csc": "csc cosec",
        "asin": "asin arcsin arcsen",
        "acos": "acos arccos",
        "atan": "atan arctan arctg",
        "acot": "acot arccot",
        "arcctg": "arcctg arccotg",
        "asec": "asec arcsec",
        "acsc": "acsc arccsc arccosec",
        "sinh": "sinh sh",
        "cosh": "cosh ch",
        "tanh": "tanh th tgh",
        "coth": "coth cth ctgh",
        "sech": "sech sch",
        "csch": "csch cosech",
        "asinh": "asinh arsinh arcsinh arsh Arsh arcsh argsh",
        "acosh": "acosh arcosh arccosh arch Arch arcch argch",
        "atanh": "atanh artanh arctanh arth Arth argth",
        "acoth": "acoth arcoth arccoth Arcth",
        "asech": "asech arsech arcsech",
        "acsch": "acsch arcsch arccsch",
        "log10": "lg",
        "ceiling": "ceil",
        "sign": "sign sgn",
        **{name: name for name in ("exp", "ln", "log", "erf", "erfc", "floor", "max", "min", "abs", "sqrt")},
    }
)
CIRCULAR = {"sin", "cos", "tan", "cot", "sec", "csc"}
INVERTIBLE = CIRCULAR | {name + "h" for name in CIRCULAR}

# Why some well-known notation is refused.
REFUSALS = {
    r"\dots": "an ellipsis leaves terms unsaid; write them out, or use a sum",
    r"\leftarrow": "this is a program, not a formula",
    r"\arcth": "this could be ar-cth or arc-th; write \\operatorname{arcoth} or \\operatorname{artanh}",
    **dict.fromkeys((r"\Arcsin", r"\Arccos", r"\Arctg", r"\Arcctg", r"\Ln"), "this function has many values"),
    r"\nabla": "vector calculus is not read",
    r"\%": "a percentage is a unit; write it as a fraction",
    "|": "cannot tell which bars pair; write \\left| and \\right|",
    ",": "a list is not a formula; read its parts one at a time",
    **dict.fromkeys((r"\det", r"\otimes", r"\|", r"\langle", r"\top"), "vectors and matrices are not read"),
    **dict.fromkeys((*BRACKETS, *BRACKETS.values(), "{", "}"), "this bracket has no partner"),
}
