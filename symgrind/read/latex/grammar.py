"""Sums, products and powers. The tree is built as written, because `\\sqrt{x}^2` has a smaller domain than `x`."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.read.functions import FUNCTIONS, negative, power, product, reciprocal
from symgrind.read.latex import calculus, calls, operators, symbols
from symgrind.read.latex.atoms import Atom, Row, marks, with_bars_paired
from symgrind.read.latex.clauses import joined
from symgrind.read.latex.measures import Measure, Noun, is_upright, unit_of
from symgrind.read.latex.names import is_name, key_of
from symgrind.read.latex.numbers import Printed, rational, read_number, variables
from symgrind.read.latex.reading import Cursor, Factor, Reading, unexpected
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import CALL_BRACKETS, OPERATORS, PRODUCTS, SIGNS, SIMILARITY_NUMBERS, TIMES
from symgrind.read.sizes import check_power

_FENCED = {"|": "Abs", r"\lfloor": "floor", r"\lceil": "ceiling"}
_LONGEST_UNIT = 12  # atoms


class Grammar(Reading):
    def expression(self, row: Row, owner: Atom) -> sp.Expr:
        """The whole of a row, which is a part of `owner`."""
        row = with_bars_paired(joined(row))
        if not row:
            raise owner.refused("something is missing here")
        with self.deeper(row[0]):
            if len(row) == 1 and row[0].kind == "group" and row[0].is_bare:
                return self.expression(row[0].inside, row[0])
            if r"\mod" in marks(row) and SIGNS.intersection(marks(row)):
                raise row[0].refused("cannot tell how far \\mod reaches; add brackets")
            if self.style.manuscript:
                row = calculus.with_bars_fenced(self, self.without_uncertainty(row))
            cursor = Cursor(row)
            terms = [self.term(cursor)]
            while cursor.mark in SIGNS:
                minus = self.is_minus(cursor)
                terms.append(negative(self.term(cursor)) if minus else self.term(cursor))
            if cursor.next:
                raise unexpected(cursor.next)
            return sp.Add(*terms, evaluate=False)

    def without_uncertainty(self, row: Row) -> Row:
        """9.4 for 9.4 ± 0.2, with whatever follows. Whole numbers in a fraction or a root are left as two values."""
        if marks(row).count(r"\pm") != 1:
            return row
        sign, first = marks(row).index(r"\pm"), int(row[0].mark == "-")
        if row[first].kind != "number" or not row[sign + 1 :] or row[sign + 1].kind != "number":
            return row
        (value, end), (error, last) = self.digits(Cursor(row, first)), self.digits(Cursor(row, sign + 1))
        unit, rest = row[end + 1 : sign], row[last + 1 :]
        is_measured = (
            (self.depth < 2 and (error < value or bool(rest))) or "." in f"{value}{error}" or error < value / 5
        )
        if not is_measured or not value or SIGNS.intersection(marks(rest)) or (unit and not unit_of(unit)):
            return row
        is_scaled = marks(rest[:1]) in ([r"\cdot"], [r"\times"]) and key_of(rest[1:2]).startswith("10^")
        if is_scaled and value.as_tuple().exponent != error.as_tuple().exponent:
            raise rest[0].refused("this power of ten could be of the value or of its uncertainty; add brackets")
        is_percentage = marks(rest[:1]) == [r"\%"]
        if is_percentage and not unit:
            raise rest[0].refused("this % could be of the value or of its uncertainty; add brackets")
        self.spread += float(error / (100 if is_percentage else value))
        return row[:sign] if unit else (*row[:end], replace(row[end], sup=row[end].sup or row[last].sup), *rest)

    def is_minus(self, cursor: Cursor) -> bool:
        atom, sign = cursor.row[cursor.at], cursor.operator()
        if sign in ("+", "-"):
            return sign == "-"
        if not self.style.manuscript:
            raise atom.refused(f"{sign} makes two formulas; read each with its own sign")
        return (sign == r"\mp") == self.usual("upper sign")

    def term(self, cursor: Cursor) -> sp.Expr:
        if cursor.mark in SIGNS:
            with self.deeper(cursor.row[cursor.at]):
                return negative(self.term(cursor)) if self.is_minus(cursor) else self.term(cursor)
        factors, divided = [self.factor(cursor)], False
        while (atom := cursor.next) and atom.mark not in SIGNS:
            if atom.mark not in OPERATORS:
                factor = self.factor(cursor)
                divided = divided and self.is_below(atom, factors, factor)
                factors.append(reciprocal(factor) if divided else factor)
            elif (operator := cursor.operator()) == r"\mod":
                factors, divided = [sp.Mod(product(*factors), self.signed(cursor), evaluate=False)], True
            elif operator in PRODUCTS:
                if not self.style.manuscript:
                    raise atom.refused("vectors and matrices are not read")
                factors = [operators.operator(operator[1:], product(*factors), self.term(cursor))]
            elif operator in TIMES:
                factor = self.signed(cursor)
                if not divided and self.multiplies_vectors(atom, factors, factor, cursor):
                    continue
                divided = divided and not self.usual("slash")
                factors.append(reciprocal(factor) if divided else factor)
            else:
                factors, divided = [quotient(product(*factors), self.signed(cursor))], True
        return product(*factors)

    def is_below(self, atom: Atom, before: list[sp.Expr], factor: sp.Expr) -> bool:
        """Whether a factor that follows a/b with no sign is in the denominator."""
        if not self.style.manuscript:
            raise atom.refused("this could be above or below the slash; use \\frac or brackets")
        is_coefficient = len(before) == 1 and not variables(before[0]) and factor is not sp.pi and atom.gap > 0
        is_apart = atom.gap >= THIN or not (is_name(atom) or atom.kind == "fence" or atom.text == r"\sqrt")
        return self.usual("slash product") != (is_coefficient or is_apart)

    def multiplies_vectors(self, sign: Atom, factors: list[sp.Expr], factor: sp.Expr, cursor: Cursor) -> bool:
        """If the sign is that of a scalar or vector product, put the product in place of the last factor."""
        is_cross = sign.mark == r"\times"
        is_marked = (
            is_cross or self.style.barred_vectors or operators.is_vector(factors[-1]) or operators.is_vector(factor)
        )
        is_operand = operators.is_directed if is_marked and self.style.manuscript else operators.is_vector
        if not is_operand(factors[-1]) or not (is_cross or self.style.manuscript):
            return False
        scalars = []
        while self.style.manuscript and not is_operand(factor) and cursor.next and is_name(cursor.next):
            scalars.append(factor)  # the m of r x m v
            factor = self.factor(cursor)
        if not is_operand(factor):
            factors += [*scalars, factor]
        elif self.style.manuscript:
            self.vector_products.add(sign.start)
            factors[-1] = operators.operator("cross" if is_cross else "dot", factors[-1], product(*scalars, factor))
        else:
            raise sign.refused("vectors and matrices are not read")
        return True

    def signed(self, cursor: Cursor) -> sp.Expr:
        minus = cursor.mark in SIGNS and self.is_minus(cursor)
        return negative(self.factor(cursor)) if minus else self.factor(cursor)

    def factor(self, cursor: Cursor) -> sp.Expr:
        start = cursor.at
        value = self.unnoted_factor(cursor)
        if self.style.manuscript and not self.style.printed:
            self.note(cursor.row, start, cursor.at, value)
        return value

    def note(self, row: Row, start: int, end: int, value: sp.Expr) -> None:
        first, last, symbols = row[start], row[end - 1], value.free_symbols
        has_variables = any(type(symbol) is sp.Symbol for symbol in symbols)
        is_named = is_name(first) and not operators.operator_name(value.base if value.is_Pow else value)
        if last.start in self.names and is_name(first) and (is_named or end == start + 1):
            factor = Factor(row, start, end, "name", True)
        elif is_named and last.kind == "fence" and not calls.function_at(Cursor(row, start))[0]:
            factor = Factor(row, start, end, "call", has_variables)
        elif first.kind == "fence" and first.text in CALL_BRACKETS and (last is first or last.mark == "!"):
            is_value = marks(first.inside).count(r"\pm") == 1 and not symbols
            factor = Factor(row, start, end, "number" if is_value else "bracket", has_variables)
        elif end > start + 1 and (
            first.mark in (r"\nabla", r"\partial") or (first.kind == "operator" and not first.sub)
        ):
            factor = Factor(row, start, end, "operator", has_variables)
        else:
            is_number = not has_variables and first.kind != "environment"
            factor = Factor(
                row, start, end, ("measure" if symbols else "number") if is_number else "other", has_variables
            )
        self.factors.append(factor)

    def unnoted_factor(self, cursor: Cursor) -> sp.Expr:
        atom = cursor.next or cursor.take()
        try:
            for rule in (symbols.declared, operators.operated, calculus.operation, calls.call, symbols.undeclared):
                if (found := rule(self, cursor)) is not None:
                    return found
            if self.style.manuscript and cursor.at and atom.kind == "word" and (unit := unit_of((atom,))):
                cursor.take()
                return Measure(unit)  # of a formula for numbers, as in 3 x^2 m
            if atom.kind == "number":
                return self.measured(self.number(cursor), cursor)
            is_signed = atom.kind == "group" and marks(atom.inside[:1]) == ["-"]
            if self.style.manuscript and is_signed and cursor.at and cursor.row[cursor.at - 1].kind == "number":
                raise atom.refused("braces print nothing, so this is a difference; a ^ may be missing")
            if atom.kind == "group" and len(cursor.row) > 1 and SIGNS.intersection(marks(atom.inside[1:])):
                raise atom.refused("braces print nothing, so they cannot group a sum; use brackets")
            value = self.raised(self.enclosed(cursor.take(), cursor), atom, cursor)
            return self.factorial(value, cursor) if variables(value) else self.measured(value, cursor)
        except InputError as error:
            raise atom.refused(error.message) from None
        except (ValueError, TypeError, NotImplementedError, ZeroDivisionError) as error:  # SymPy's own objections
            raise atom.refused(f"this has no meaning: {str(error).strip()[:80]}") from None

    def enclosed(self, atom: Atom, cursor: Cursor) -> sp.Expr:
        if atom.mark == r"\infty":
            return sp.oo
        if atom.kind == "environment" and atom.text == "cases":
            return calculus.cases(self, atom)
        if atom.kind not in ("fence", "group") and atom.text not in (r"\frac", r"\binom", r"\sqrt", r"\bold"):
            raise unexpected(atom)
        if atom.text in (r"\langle", r"\|"):
            raise atom.refused("vectors and matrices are not read")
        if atom.kind == "fence" and len(cursor.row) == 1 and atom.is_bare and calls.is_pair(atom):
            raise atom.refused("this could be a pair or a decimal; drop the brackets, or use a point")
        if atom.text == r"\left.":
            raise atom.refused("this bar needs the values at which to evaluate")
        parts = [self.expression(part, atom) for part in atom.parts]
        if atom.text == r"\frac":
            return quotient(*parts)
        if atom.text == r"\sqrt":
            return FUNCTIONS["root" if parts[1:] else "sqrt"][0](*parts)
        if atom.text == r"\binom" or atom.text in _FENCED:
            return FUNCTIONS[_FENCED.get(atom.text, "binomial")][0](*parts)
        if atom.kind == "group" and atom.sup and parts[0].is_Mul and len(atom.inside) > 1:
            raise atom.refused("braces print nothing, so they cannot group a base; use brackets, or declare the name")
        return parts[0]

    def number(self, cursor: Cursor) -> sp.Expr:
        first, before = cursor.row[cursor.at], cursor.row[cursor.at - 1] if cursor.at else None
        is_turn = self.style.manuscript and (after := cursor.ahead(1)) is not None and after.text == r"\pi"  # i2π
        if (
            before
            and before.kind == "letter"
            and len(before.text) == 1
            and before.is_bare
            and not first.gap
            and not is_turn
        ):
            raise before.refused(f"{before.text}{first.text} could be a name or a product; declare it, or add \\cdot")
        if self.style.manuscript and first.text.isdecimal() and first.text[0] == "0" and first.text.strip("0"):
            raise first.refused("digits that begin with 0 may be a code, or lack a point")
        value, last = self.digits(cursor)
        cursor.at = last + 1
        if "." in str(value) and _is_uncertainty(cursor.next) and not self.usual("uncertainty"):
            cursor.take()
        if first.text.isdecimal() and first.is_bare and cursor.row[last] is first and _is_proper_fraction(cursor.next):
            raise first.refused("this could be a mixed number or a product; add + or \\cdot")
        return self.raised(Printed(str(value)) if self.style.printed else rational(value), cursor.row[last], cursor)

    def digits(self, cursor: Cursor) -> tuple[Decimal, int]:
        if self.style.comma != "unknown" or not self.style.manuscript:
            return read_number(cursor.row, cursor.at, self.style.comma)
        decimal, thousands = (
            read_number(cursor.row, cursor.at, "decimal"),
            read_number(cursor.row, cursor.at, "thousands"),
        )
        return decimal if decimal == thousands or self.usual("comma") else thousands

    def measured(self, value: sp.Expr, cursor: Cursor) -> sp.Expr:
        """A number with what follows it: a factorial sign, or a unit."""
        value = self.factorial(value, cursor)
        following = cursor.row[cursor.at : cursor.at + _LONGEST_UNIT]
        if not following or (following[0].kind == "word" and self.style.spellings.find(cursor.row, cursor.at)):
            return value
        if not self.style.manuscript and self.style.spellings.find(cursor.row, cursor.at):
            return value
        for count in range(len(following), 0, -1):
            run = following[:count]
            named = [atom for atom in run if atom.mark not in OPERATORS and atom.text not in (r"\mu", r"\Omega")]
            upright = all(map(is_upright, named)) and (bool(named) or run[0].text == r"\Omega")
            after = cursor.ahead(count)
            italic = self.style.manuscript and (after is None or after.mark in OPERATORS)
            if not (upright or italic) or not (unit := unit_of(run)):
                continue
            if not self.style.manuscript:
                if not named or (len(named) == 1 and named[0].text.isalpha() and not named[0].gap):
                    return value
                raise run[0].refused("this looks like a unit; leave it out, or declare it as a symbol")
            if unit == "%" and after and (after.kind == "number" or (after.mark == "-" and run[0].gap >= THIN)):
                raise run[0].refused("this could be a percentage or a remainder; write \\bmod for a remainder")
            if (upright and named) or not self.usual("italic unit"):
                cursor.at += count
                return product(value, Measure(unit))
        if self.style.manuscript and (count := _noun_length(following)):
            cursor.at += count
            return product(value, Noun(key_of(following[:count])))
        return value

    def factorial(self, value: sp.Expr, cursor: Cursor) -> sp.Expr:
        if cursor.mark != "!":
            return value
        sign = cursor.take()
        if cursor.mark == "!":
            raise sign.refused("!! could be a double factorial or a repeated one; add brackets")
        return self.raised(sp.factorial(value, evaluate=False), sign)

    def raised(self, base: sp.Expr, atom: Atom, cursor: Cursor | None = None) -> sp.Expr:
        """The base with the superscript of `atom`, which is to have no other script."""
        if atom.sub is not None or atom.primes:
            raise atom.refused("only a name can take a subscript or a prime")
        if atom.sup is None:
            return base
        if self.style.manuscript and _is_transposition(base, atom):
            return operators.operator("transpose", base)
        if marks(atom.sup) == [r"\circ"] or (atom.kind == "number" and self.imitates_degrees(atom)):
            return self.degrees(base, atom, cursor)
        exponent = self.expression(atom.sup, atom)
        check_power(base, exponent)
        return sp.exp(exponent, evaluate=False) if base is sp.E else power(base, exponent)

    def imitates_degrees(self, number: Atom) -> bool:
        """Whether the superscript stands in for a degree sign, as in 30^o and 30^0."""
        raised = key_of(number.sup or ())
        if raised != "0":
            return raised == "o"
        if not self.style.manuscript and number.text not in ("2", "10"):
            raise number.refused("this could be a power or an angle; write ^\\circ, or bracket the base")
        return self.usual("raised zero") == (number.text not in ("2", "10") and len(number.text) > 1)

    def degrees(self, base: sp.Expr, atom: Atom, cursor: Cursor | None) -> sp.Expr:
        following = cursor.next if cursor else None
        scale = following.text.strip().replace("С", "C") if following and following.is_bare else ""
        if self.style.manuscript and cursor and scale in ("C", "F", "K"):
            cursor.take()
            return product(base, Measure("K" if scale == "K" else "deg" + scale))
        for primes in (1, 2) if self.style.manuscript and cursor else ():  # minutes, and then seconds
            if cursor and (part := cursor.next) and part.kind == "number" and part.primes == primes and not part.sup:
                value = Printed(cursor.take().text) if self.style.printed else rational(Decimal(cursor.take().text))
                base, following = sp.Add(base, product(value, sp.Rational(1, 60**primes)), evaluate=False), cursor.next
        if following and (following.kind == "number" or following.text.strip()[:1] in ("C", "F", "K", "С")):
            raise atom.refused("degrees are read as an angle only, and with no minutes")
        return product(base, Measure("deg")) if self.style.printed else product(base, sp.pi, sp.Rational(1, 180))

    def postfixed(self, value: sp.Expr, atom: Atom, cursor: Cursor) -> sp.Expr:
        """A name or a call, with the exponent of its last atom and any factorial sign."""
        return self.factorial(self.raised(value, replace(atom, sub=None, primes=0)), cursor)


def quotient(above: sp.Expr, below: sp.Expr) -> sp.Expr:
    if above.is_Integer and below.is_Integer and below > 1 and sp.igcd(above, below) == 1:
        return above / below
    return reciprocal(below) if above == 1 else product(above, reciprocal(below))


def _is_transposition(base: sp.Expr, atom: Atom) -> bool:
    """The T of (1 + r)^T is a power."""
    raised = key_of(atom.sup or ())
    has_numbers = base.is_number or any(inner.kind == "number" for inner in atom.inside) or atom.kind == "number"
    return raised == r"\top" or (raised == "T" and (operators.is_vector(base) or not has_numbers))


def _noun_length(following: Row) -> int:
    """How many atoms after a number are words such as "thousand", or a unit that is not known."""
    first = following[0]
    text = first.text.strip()
    is_set_off = first.gap >= THIN or first.text.startswith(" ") or not text.isascii()
    if first.kind != "word" or not is_set_off or text in (*SIMILARITY_NUMBERS, *"deij") or first.sub:
        return 0
    count = 1
    while (rest := following[count : count + 2]) and rest[-1].kind != "number" and is_upright(rest[-1]):
        if rest[0].kind != "word" and rest[0].mark not in ("/", ".", r"\cdot"):
            break
        count += len(rest)
    return count


def _is_uncertainty(atom: Atom | None) -> bool:
    return bool(atom and atom.text == "(" and atom.parts and not atom.gap and key_of(atom.inside).isdecimal())


def _is_proper_fraction(atom: Atom | None) -> bool:
    if atom is None or atom.text != r"\frac" or atom.kind != "command" or not atom.is_bare:
        return False
    above, below = (part[0].text if len(part) == 1 and part[0].is_bare else "" for part in atom.parts)
    return above.isdecimal() and below.isdecimal() and (len(above), above) < (len(below), below)
