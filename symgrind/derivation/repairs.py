"""Repairs for a claim of a paper. Only the printed side is edited, and each edit is judged by the claim's own step."""

from dataclasses import replace
from functools import partial

import sympy as sp

from symgrind.checker import Domain, edited_forms, verified
from symgrind.derivation.claims import Judge
from symgrind.derivation.formulas import as_formula
from symgrind.derivation.tasks import Stuck, Task
from symgrind.model.statements import Relation, symbols_of


def repairs_of_claim(task: Task, seconds: float) -> tuple[str, ...]:
    printed = task.forms[0]
    try:
        judge = Judge(task)
        working = judge.working
        if working and working.unknown:
            working = next(iter(working.unknown.found_within(seconds / 4)), None)

        posed = partial(judge.posed, working=working)
        problem = posed(printed)
        meanings = {printed.parts[0]: problem.statement.parts[0]}
        if isinstance(printed, Relation):
            leaves = {node for node in sp.preorder_traversal(printed.rhs) if node.is_Symbol or node.is_Function}
            meanings = {leaf: posed(replace(printed, rhs=leaf)).statement.parts[1] for leaf in leaves} | meanings
    except Stuck:
        return ()
    domain = Domain.of(symbols_of(problem.statement), (*problem.conditions, *task.where))
    found = verified(edited_forms(printed, domain, meanings), lambda mended: judge(mended).evidence.holds, seconds)
    return tuple(str(mended.map(as_formula)) for mended in found)
