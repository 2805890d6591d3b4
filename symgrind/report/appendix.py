"""The appendix style: the derivations alone, in running text, in their corrected forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.display import Hand
from symgrind.model.quantity import Quantity
from symgrind.model.results import ClaimResult, Mention, PaperResult, Verdict
from symgrind.model.statements import Numerical, Relation, Shape, Statement, symbols_of
from symgrind.notation import numerals
from symgrind.notation.boxes import EQUALS, Box, row, width, word
from symgrind.report.article import Article, Block, Display, Heading, Paragraph, Piece, paragraph
from symgrind.report.chains import LONGEST_STEP, chained, links_to
from symgrind.report.closing import how_checked, is_rounded
from symgrind.report.evidence import Evidence, why_undecided
from symgrind.report.narration import Narration, Told, in_sequence, narrated
from symgrind.report.nomenclature import notation, special_functions
from symgrind.report.outline import Outline, is_numbered
from symgrind.report.places import approach, situation
from symgrind.report.prose import Link, Prose, Styled, cited, clause, listed, opening, sentence, unstopped
from symgrind.report.steps import in_sentence, of_several_variables, with_decimals, with_partial_derivatives
from symgrind.report.tables import cell_place

# In ems: the longest step and statement that stand in a sentence, and the longest remark that is shown.
_SHORT, _IN_SENTENCE, _IN_REMARK = 14, 24, 40
_NEARLY = Box("relation", "≈")
_TRENDS = {"increasing": " increases with ", "decreasing": " decreases with "}
_MISTAKES = {"error": "an error", "misprint": "a misprint", "rounding": "a slip in rounding"}
_EXAMPLE = 4  # values; so many make a worked example
_MOST_COROLLARIES = 6  # in one paragraph


def appendix(result: PaperResult, chosen: Sequence[Claim] = ()) -> Article:
    """`result` holds the claims to tell: all of a paper's, or the `chosen` ones with those that they rest on."""
    writer = _Appendix(result, chosen)
    numbers = [f"({claim.number})" for claim in chosen if is_numbered(claim)]
    subject = " of " + "".join(map(str, listed(numbers))) if chosen and len(numbers) == len(chosen) else ""
    return Article(f"Derivation{'s' * (len(chosen) != 1)}{subject}", tuple(writer.blocks()))


class _Appendix:
    def __init__(self, result: PaperResult, chosen: Sequence[Claim]) -> None:
        self.paper, self.is_whole = result.paper, not chosen
        self.outline = Outline(result, chosen)
        self.results = self.outline.results
        self.of_several = {name for one in result for name in of_several_variables(one.lines)}
        self.stories: dict[Claim, Narration] = {}
        self.used: set[sp.Symbol] = set()
        self.example: list[Box] = []  # the values that were last given in this section
        self.last_lead: Prose = ()  # of the claim before, if that is in the same paragraph
        self.said: set[object] = set()  # the causes, quotations and steps that have been given
        self.tagged: dict[Statement | None, Link] = {}  # each formula that has been displayed with a number

    def blocks(self) -> Iterator[Block]:
        texts = {section.title: section.text for section in self.paper.sections if self.is_whole}
        body: list[Block] = []
        for title, runs in groupby(self.outline.runs, self.title):
            body += [Heading(title), *self.section(list(runs), texts.get(title, ""))]
        claims = self.outline.claims
        has_own = any(not is_numbered(claim) for claim in self.outline.tags)
        yield paragraph(
            f"Equations keep the numbers that they have in the paper{'; those marked A are numbered here' * has_own}.",
            " Those marked B are from other papers." * bool(self.outline.quoted),
            " Some steps and results are our additions." * any(claim.extension for claim in claims),
            " Where the paper has a mistake, the corrected form is given, and that is said."
            * any(c.erratum for c in claims),
        )
        if self.paper.note and (self.is_whole or any(claim.erratum for claim in claims)):
            yield paragraph(sentence(self.paper.note))
        foreign = sorted((s for s in self.used if isinstance(s, Quantity) and s.about.paper != self.paper.key), key=str)
        yield from notation([quantity for quantity in self.paper.quantities if quantity in self.used], foreign)
        remarks = special_functions(part for claim in claims if claim.written for part in claim.written.parts)
        if empirical := [tag for claim, tag in self.outline.tags.items() if _is_empirical(claim)]:
            remarks += (" ", "In ", *listed(empirical), ", each symbol stands for a bare number in its unit above.")
        if remarks:
            yield paragraph(*remarks)
        yield from body
        yield Heading("How this was checked")
        yield how_checked([self.results[claim] for claim in claims], self.results.values() if self.is_whole else ())

    def title(self, run: list[Claim]) -> str:
        if self.is_whole:
            return run[0].section or "Derivations"
        return "Premises" if run[0].kind == "assumed" else "Derivation"

    def section(self, runs: list[list[Claim]], text: str) -> Iterator[Paragraph]:
        """Premises make a paragraph, and so do corollaries. A result starts one, unless it follows a display."""
        pieces: list[Piece] = [text]
        before, role, count, self.example = None, "", 0, []
        for index, run in enumerate(runs):
            first, last_role = run[0], role
            role = self.role(first)
            is_new = role != last_role or role == "unsettled" or (role != "premise" and bool(before and before.erratum))
            is_new |= role == "result" and bool(first.note or not isinstance(pieces[-1], Display))
            if is_new or (role == "corollary" and count >= _MOST_COROLLARIES and bool(first.note)):
                yield paragraph(*pieces)
                pieces, before, count, self.last_lead = [], None, 0, ()
                if role == "premise" and self.is_whole:
                    is_one = not run[1:] and all(later[0].kind != "assumed" for later in runs[index + 1 : index + 2])
                    pieces += [Styled((f"Premise{'s' * (not is_one)}.",), "bold")]
            pieces += [" " * any(pieces), *self.quotations(run), *self.told(run, before)]
            before, count = first, count + 1
        yield paragraph(*pieces)

    def role(self, claim: Claim) -> str:
        if claim.ref.startswith("table:"):
            return "corollary"
        if not (claim.written and self.results[claim].standing.holds):
            return "unsettled"
        if claim.kind == "assumed":
            return "premise"
        is_grave = claim.erratum is not None and claim.erratum.kind == "error" and isinstance(claim.written, Relation)
        is_minor = claim not in self.outline.displayed and _fits_a_sentence(claim) and self.story(claim).is_routine
        return "corollary" if is_minor and not is_grave else "result"

    def quotations(self, run: list[Claim]) -> Iterator[Piece]:
        """Another paper's equation is stated where it is first used."""
        for premise in (premise for claim in run for premise in claim.premises):
            if premise in self.outline.quoted and premise not in self.said and premise.written:
                self.said.add(premise)
                self.used |= symbols_of(premise.written)
                yield f"From {f'({premise.number}) of ' * bool(premise.number)}{cited(premise.paper)} we take"
                yield Display((_ended(Hand(premise)(premise.written), "."),), self.outline.quoted[premise])

    def told(self, run: list[Claim], before: Claim | None) -> Iterator[Piece]:
        first, result = run[0], self.results[run[0]]
        forms = (form for claim in run if (form := claim.written or claim.statement))
        self.used |= {symbol for form in forms for part in form.parts for symbol in part.atoms(sp.Symbol)}
        if first.ref.startswith("table:"):
            yield from self.table(run)
            return
        if self.role(first) == "unsettled":
            yield from self.unsettled(result)
            return
        if first.kind == "assumed":
            yield from self.premises(run, before)
        elif all(self.role(claim) == "corollary" for claim in run):
            yield from self.corollaries(run)
        else:
            for claim in run:
                yield from (" " * (claim is not first), *self.derivation(claim))
        if _is_empirical(first) and first not in self.outline.tags:
            yield " This relates bare numbers, in the units of the notation."
        yield from self.correction(first)

    def correction(self, claim: Claim) -> Prose:
        """A cause is given once. It describes the printed form, and must not seem to describe the one just given."""
        if not claim.erratum:
            return ()
        cause = claim.scope.get(claim.erratum.repeats, claim)
        printed, written = claim.statement, claim.written
        what: Prose = (_MISTAKES[claim.erratum.kind], " in the paper")
        if isinstance(printed, Numerical) and isinstance(written, Numerical) and printed.lhs == written.lhs:
            what = ("the paper's ", numerals.measure(_digits(printed), printed.figures.unit))
        if cause in self.said:
            return (" ", Styled(("This too corrects ", *what, "."), "italic"))
        self.said.add(cause)
        reason = clause((cause.erratum or claim.erratum).reason)
        return (" ", Styled(("This corrects ", *what, ":"), "italic"), " ", reason, ".")

    def values(self, values: Sequence[Box]) -> list[Box | Prose]:
        """A worked example's are not listed again."""
        new = [value for value in values if value not in self.example]
        is_same = len(values) - len(new) >= _EXAMPLE
        self.example = list(values) or self.example
        return [("the same values", *((", with ", *listed(new)) if new else ()))] if is_same else list(values)

    def stated(self, claim: Claim, inline: bool = False) -> Box:
        """What has been rounded or cut off follows ≈. A measured value follows the one that was computed."""
        statement, result = _with_points(claim.written), self.results[claim]
        box, value = Hand(claim)(statement, inline), (result.correction or result.printed).value
        is_near = is_rounded(result)
        if isinstance(statement, Numerical) and value:
            is_near = numerals.printed(value) != _digits(statement)
            if statement.figures.tolerance is not None:
                sign = box.items.index(EQUALS) + 1
                computed = numerals.measure(numerals.verbatim(value), statement.figures.unit)
                box = row(*box.items[:sign], computed, word(", within "), *box.items[sign:])
        return row(*(_NEARLY if is_near and item == EQUALS else item for item in box.items))

    def story(self, claim: Claim) -> Narration:
        if claim not in self.stories:
            lines = with_partial_derivatives(self.results[claim].lines, self.of_several)
            self.stories[claim] = narrated(lines, Hand(claim), lambda mention: self.cite(mention, claim))
        return self.stories[claim]

    def cite(self, mention: Mention, by: Claim) -> Prose:
        if mention.paper == self.paper.key:
            return (self.outline.links[mention.id],)
        premise = next(p for p in by.premises if (p.paper, p.id) == (mention.paper, mention.id))
        return (self.outline.quoted[premise],)

    def premises(self, run: list[Claim], before: Claim | None) -> Iterator[Piece]:
        """Under their source, unless the premise before has just named it."""
        first = run[0]
        is_named = before is not None and before.source == first.source and bool(first.note or not before.where)
        if first.source == "definition" and not is_named:  # which is also what a premise has if no source is given
            is_name = all(isinstance(c.written, Relation) and c.written.lhs.is_Symbol for c in run)
            is_definition = is_name and not (is_numbered(first) or first.is_empirical)
            yield from (sentence(first.note), " " * bool(first.note), "By definition," if is_definition else "We take")
        elif first.note or not is_named:
            *earlier, last = filter(None, (first.note, "" if is_named else first.source or "We assume"))
            yield from (*(piece for text in earlier for piece in (sentence(text), " ")), unstopped(sentence(last)), ":")
        conditions = self.conditions(run)
        ends = [","] * (len(run) - 1) + ["," if conditions else "."]
        formulas = tuple(_ended(Hand(c)(_with_points(c.written)), end) for c, end in zip(run, ends, strict=True))
        yield Display(formulas, self.outline.tags.get(first))
        yield from ("for ", *listed(conditions), ".") if conditions else ()

    def derivation(self, claim: Claim) -> Iterator[Piece]:
        hand, statement, story = Hand(claim), _with_points(claim.written), self.story(claim)
        yield from (Styled((note,), "italic"), " ") if (note := _note(claim)) else ()
        for step in story.steps:
            yield from (*self.step(step, hand), " ")
        values = ("For ", *listed(self.values(story.values)), ", ") if story.values else ()
        lead = (*values, *opening(story.lead.words or ("one finds that",), upper=not values))
        whole = () if story.steps else (*story.values, *story.lead.words)
        yield from ("In the same way,",) if whole and whole == self.last_lead else lead
        self.last_lead = whole
        is_chain = not claim.is_empirical and (not story.values or story.lead.kind == "integration")
        links = links_to(statement, story.lead.formulas, hand) if is_chain else []
        self.used |= {symbol for link in links for symbol in link.free_symbols}
        conditions, tag = self.conditions([claim]), self.outline.tags.get(claim)
        if statement in self.tagged and not (tag or links or conditions):
            yield from (" ", self.tagged[statement], " again.")
        else:
            sign = EQUALS if is_rounded(self.results[claim]) else None
            chain = chained([hand(link) for link in links], self.stated(claim), sign)
            yield Display((_ended(chain, "," if conditions else "."),), tag)
        if tag:
            self.tagged.setdefault(statement, tag)
        if conditions:
            yield from ("provided that ", *listed(conditions), ".")
        for remark in story.remarks:
            yield from (" ", *self.step(remark, hand, _IN_REMARK))

    def step(self, step: Told, hand: Hand, room: float = LONGEST_STEP) -> Iterator[Piece]:
        if not step.formulas:
            yield from step.words
            return
        if step in self.said and isinstance(found := step.formulas[-1], Relation) and step.words[-1] == " gives":
            yield from (*step.words, " ", hand(found.lhs, inline=True), " as above.")
            return
        self.said.add(step)
        first, *others = formulas = [with_decimals(formula) for formula in step.formulas]
        if width(hand(first)) > room:
            ending = str(step.words[-1])
            yield from (*step.words[:-1], ending[:-1] + "." if ending.endswith(":") else ending + " a long formula.")
            return
        for one in formulas:
            self.used |= one.free_symbols if isinstance(one, sp.Basic) else symbols_of(one)
        yield from step.words
        if not others and width(box := hand(first, inline=True)) <= _SHORT and not box.is_tall:
            yield from (" ", box, ".")
        else:
            rest = (row(EQUALS, hand(one.rhs if isinstance(one, Relation) else one)) for one in others)
            yield Display((_ended(row(hand(first), *rest), "."),))

    def corollaries(self, run: list[Claim]) -> Iterator[Piece]:
        """By (13), τ increases with D and l, and τ decreases with c."""
        lead, note = self.story(run[0]).lead, _note(run[0])
        subject = Hand(run[0])(_with_points(run[0].written).parts[0], inline=True)
        if lead.kind == "limit" and lead.words[0] == "Letting" and lead.words[3:] == (" in ", subject, " gives"):
            lead = replace(lead, words=("As ", lead.words[2], ","))  # the result names what it starts from
        is_same, self.last_lead = bool(lead.words) and lead.words == self.last_lead, lead.words
        words = ("Likewise,",) if is_same and not note else lead.words or ("One finds that",)
        if note.endswith(".") and ". " not in note and ":" not in note:
            yield from (
                unstopped(note),
                ":",
                *(() if is_same or not lead.words else (" ", *opening(words, upper=False))),
            )
        else:
            yield from (note, " " * bool(note), *words)
        items: list[Prose] = []
        for _, alike in groupby(run, _trend):
            claims = list(alike)
            places = listed([*self.values(self.story(claims[0]).values), *self.conditions(claims[:1])])
            said = _said(claims, lead.kind == "limit") or (self.stated(claims[0], inline=True),)
            items.append((*said, *((" for ", *places) if places else ())))
        yield from (" ", *listed(items, between="; ", last=", and " if len(items) < 3 else "; and "), ".")

    def conditions(self, claims: Sequence[Claim]) -> list[Box]:
        """Those of a premise are stated with it, and again only with a numbered result."""
        boxes = []
        for claim in claims:
            known = {c for p in claim.premises if p in self.results for c in self.results[p].conditions}
            own = [condition for condition in claim.where if condition not in known or is_numbered(claim)]
            self.used |= symbols_of(*own)
            boxes += [in_sentence(condition, Hand(claim)) for condition in own]
        return _as_ranges(list(dict.fromkeys(boxes)))

    def unsettled(self, result: ClaimResult) -> Iterator[Piece]:
        claim, is_refuted = result.claim, result.verdict == Verdict.REFUTED
        yield from (Styled(("Refuted." if is_refuted else "Not established.",), "bold"), " ", sentence(claim.note), " ")
        if claim.statement:
            hand = Hand(claim)
            yield (
                "It is claimed that"
                if claim.extension
                else f"The paper states{', in our symbols,' * bool(claim.restated)} that"
            )
            formula = row(hand(_with_points(claim.statement)), situation(result, hand))
            yield Display((_ended(formula, "."),), self.outline.tags.get(claim))
        if not is_refuted:
            yield from ("This is undecided: ", why_undecided(result), ".")
        elif claim.erratum:
            yield from ("This fails: ", clause(claim.erratum.reason), ".")
        else:
            yield from ("This fails. ", *Evidence(claim, self.paper.quantities).against(result.printed))

    def table(self, cells: list[Claim]) -> Iterator[Piece]:
        name = self.outline.links[cells[0].id]
        holding = [cell for cell in cells if self.results[cell].standing.holds]
        sources = (self.cite(Mention(p.paper, p.id, p.number), cell) for cell in holding for p in cell.premises)
        if holding:
            subject = (
                (name, " follows")
                if holding == cells
                else (f"Of the {len(cells)} results in ", name, f", {len(holding)} follow")
            )
            yield from (*subject, " from ", *(listed(in_sequence(sources)) or ("its inputs",)))
        mended = [
            (*cell_place(cell, self.paper), " is ", _digits(cell.written), ", not ", _digits(cell.statement))
            for cell in holding
            if cell.erratum
        ]
        yield from (", with corrections: ", *listed(mended, between="; ", last="; and ")) if mended else ()
        if holding != cells:
            yield from (". The others are not established",) if holding else (name, " is not established")
        yield "."


def _ended(formula: Box, mark: str) -> Box:
    return row(formula, Box("comma", mark))


def _as_ranges(conditions: list[Box]) -> list[Box]:
    """x ≥ 0 and x ≤ B, one after the other, are 0 ≤ x ≤ B."""
    joined: list[Box] = []
    for condition in conditions:
        low, high = _rising(joined[-1]) if joined else None, _rising(condition)
        if low and high and low[2] == high[0] and low[2].kind != "number":
            joined[-1] = row(*low, *high[1:])
        else:
            joined.append(condition)
    return joined


def _rising(condition: Box) -> tuple[Box, Box, Box] | None:
    """An inequality as its smaller side, its sign and its greater side."""
    items = condition.items
    signs = [index for index, item in enumerate(items) if item.kind == "relation"]
    if len(signs) != 1 or (sign := items[signs[0]]).text not in ("<", "≤", ">", "≥"):
        return None
    left, right = row(*items[: signs[0]]), row(*items[signs[0] + 1 :])
    return (left, sign, right) if sign.text in "<≤" else (right, Box("relation", "<≤"[sign.text == "≥"]), left)


def _is_empirical(claim: Claim) -> bool:
    return claim.is_empirical and claim.kind != "number"


def _note(claim: Claim) -> str:
    """The words for a statement that has been corrected would say what is false."""
    return "" if claim.erratum and (claim.kind == "claim" or claim.restated) else sentence(claim.note)


def _with_points(statement: Statement | None) -> Statement:
    """The appendix is in English, so its decimal mark is a point."""
    assert statement
    if isinstance(statement, Numerical):
        return replace(statement, figures=replace(statement.figures, text=statement.figures.text.replace(",", ".")))
    return statement


def _digits(statement: Statement | None) -> Box:
    number = _with_points(statement)
    assert isinstance(number, Numerical)
    return numerals.verbatim(number.figures.text)


def _fits_a_sentence(claim: Claim) -> bool:
    box = Hand(claim)(claim.written, inline=True)
    return width(box) <= _IN_SENTENCE and not any(item.kind == "matrix" for item in box.items)


def _trend(claim: Claim) -> object:
    shape = claim.written
    if isinstance(shape, Shape) and shape.kind in _TRENDS:
        return shape.kind, shape.function, claim.where, claim.given
    return claim


def _said(claims: list[Claim], is_limit: bool) -> Prose:
    """The words for a limit, or for one trend in several variables. Other statements need none."""
    statement, hand = _with_points(claims[0].written), Hand(claims[0])
    if isinstance(statement, Shape) and statement.kind in _TRENDS:
        variables = listed(hand(_with_points(claim.written).parts[1], inline=True) for claim in claims)
        return (hand(statement.function, inline=True), _TRENDS[statement.kind], *variables)
    if is_limit and isinstance(statement, Relation) and statement.op == "=":
        return (approach(*(hand(side, inline=True) for side in statement.parts)),)
    return ()
