"""The paragraph that says how an appendix was checked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symgrind.model.results import ClaimResult, Verdict
from symgrind.model.version import __version__
from symgrind.report.article import Paragraph, paragraph
from symgrind.report.prose import counted, listed


def is_rounded(result: ClaimResult) -> bool:
    """Whether its formula holds only with the exact values of its decimal coefficients."""
    return "rounded coefficient" in (result.correction or result.printed).method


def _named(results: Sequence[ClaimResult]) -> str:
    numbered = [f"({one.claim.number})" for one in results if one.id == f"eq{one.claim.number}"]
    others = [counted(len(results) - len(numbered), "unnumbered result")] * (len(results) > len(numbered))
    return "".join(map(str, listed([*numbered, *others])))


def how_checked(told: Sequence[ClaimResult], whole: Iterable[ClaimResult]) -> Paragraph:
    """Each sentence stands only if it applies to what is `told`."""
    standing = [one for one in told if one.standing.holds and one.claim.written]
    premises = sum(one.standing == Verdict.ASSUMED for one in standing)
    numbers = sum(one.claim.kind == "number" and one.standing != Verdict.ASSUMED for one in standing)
    formulas = [one for one in standing if one.claim.kind in ("derived", "claim")]
    proved = sum(one.standing == Verdict.PROVED for one in formulas)
    rounded = list(filter(is_rounded, formulas))
    supported = [one for one in formulas if one.standing == Verdict.SUPPORTED and one not in rounded]
    unsettled = len(told) - len(standing)
    statements = (one for one in whole if not (one.claim.extension or one.claim.is_query))
    left = sum(one.verdict == Verdict.UNDECIDED and one not in told for one in statements)
    sentences = {
        f"Each step was carried out by computer algebra (symgrind {__version__}, with SymPy), and its result was "
        "compared with the formula that is given here.": formulas,
        f"An exact argument, or interval arithmetic over the whole range, proves {counted(proved, 'result')}; "
        "mpmath gave a second, numerical opinion.": proved,
        f"In {_named(rounded)}, a decimal coefficient is the exact one, rounded.": rounded,
        f"For {_named(supported)}, the evidence is numerical: the formula, or one that it rests on, has a rounded "
        "number or was only searched for a counterexample, at 50 digits or more.": supported,
        f"We recomputed {counted(numbers, 'number')}, to the last digit or the tolerance given.": numbers,
        f"The {counted(premises, 'premise is', 'premises are').removeprefix('1 ')} taken as stated; only dimensions "
        "were checked, where units are given.": premises,
        "A result holds under the conditions of those that it is derived from, and wherever both of its sides are "
        "defined.": formulas,
        f"As is said above, {counted(unsettled, 'statement is', 'statements are')} not established.": unsettled,
        f"We leave out {counted(left, 'statement')} that could not be decided.": left,
    }
    return paragraph(" ".join(text for text, applies in sentences.items() if applies) or "Nothing is derived.")
