"""Change a sign, a factor or an exponent, by turns, in each derived formula: each change must be refuted."""

from dataclasses import replace

import pytest
import sympy as sp

import symgrind
from symgrind.derivation.claims import judged_forms
from symgrind.derivation.tasks import task_for
from symgrind.derivation.verifying import verify_claims
from symgrind.library.loading import bundled_keys

# A witness must meet each equation that was used. For these, the search finds no such point.
NO_WITNESS = {"ode", "eq17", "eq16_integrated"}


def first(expr, test):
    """Outside the arguments of special nodes, where a change need not alter the value."""
    walk = sp.preorder_traversal(expr)
    for node in walk:
        if isinstance(node, symgrind.Root | sp.Limit | sp.Tuple):
            walk.skip()
        elif test(node):
            return node
    return None


def mutants(formula):
    if formula.is_Matrix:
        index = next(i for i, entry in enumerate(formula) if entry.free_symbols)
        entries = list(formula)
        for entry in mutants(formula[index]):
            yield sp.ImmutableMatrix(*formula.shape, [*entries[:index], entry, *entries[index + 1 :]])
        return
    if formula == 0 or formula.is_infinite:
        yield from (sp.S.One, -formula) if formula != 0 else (sp.oo,)
        return
    total, power = first(formula, lambda node: node.is_Add), first(formula, lambda node: node.is_Pow)
    # A minus becomes a plus if there is one, since the other way round a root may cease to be real anywhere.
    term = total and max(total.args, key=lambda term: term.could_extract_minus_sign())
    yield -formula if total is None else formula.xreplace({total: total - 2 * term})
    yield formula * 2 if total is None else formula.xreplace({total: total + total.args[0]})
    if power is not None:
        yield formula.xreplace({power: power.base ** (power.exp + 1)})
    elif formula != 1:
        yield formula**2


@pytest.mark.parametrize("key", bundled_keys())
def test_each_change_to_a_derived_formula_is_refuted(key):
    paper = symgrind.load(key)
    results = verify_claims(paper)
    derived = [claim for claim in paper if claim.kind == "derived" and claim.accepted and results[claim].standing.holds]
    assert derived
    missed = []
    for index, claim in enumerate(derived):
        changed = [rhs for rhs in mutants(claim.expr) if rhs != claim.expr]
        forms = (replace(claim.accepted, rhs=changed[index % len(changed)]),)
        task = replace(task_for(claim, lambda premise: results[premise].conditions), forms=forms)
        for form, judged in zip(forms, judged_forms(task), strict=True):
            if judged.evidence.verdict != "refuted" and (judged.evidence.holds or claim.id not in NO_WITNESS):
                missed.append(f"{claim.id}: {form.rhs} is {judged.evidence.verdict}: {judged.evidence.detail}")
    assert not missed, "\n".join(missed)
