"""What a run found: the verdicts of each family, and the shortest example of each kind of fault."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from textwrap import indent

from soak.trials import UNSTEADY, Fault, Trial

_COLUMNS = ("proved", "supported", "refuted", "undecided", "refused", "timed out", UNSTEADY, "wrong", "seconds")


def summary(trials: Sequence[Trial], examples: int) -> Iterator[str]:
    kinds: dict[tuple[bool, str, str], list[tuple[Trial, Fault]]] = defaultdict(list)
    counts: dict[str, Counter[str]] = {family: Counter() for family in _families(trials)}
    seconds: dict[str, float] = defaultdict(float)
    for trial in trials:
        marks = {"timed out": trial.answer.timed_out, "wrong": trial.is_wrong, trial.answer.verdict: True}
        marks[UNSTEADY] = any(fault.kind == UNSTEADY for fault in trial.faults)
        for family in (trial.family, "all"):
            counts[family].update(mark for mark, applies in marks.items() if applies)
            seconds[family] += trial.seconds
        for fault in trial.faults:
            kinds[fault.is_wrong, fault.kind, trial.family].append((trial, fault))
    for (_, kind, family), found in sorted(kinds.items()):
        yield f"{kind}: {len(found)} in {family}"
        for trial, fault in sorted(found, key=lambda pair: len(pair[0].case))[:examples]:
            yield f"  {trial.name}\n" + indent(f"{trial.case}\n{trial.answer}\nbut: {fault.evidence}", "    ")
        yield ""
    yield " " * 17 + "".join(f"{column:>10}" for column in _COLUMNS)
    for family, count in counts.items():
        count["seconds"] = round(seconds[family])
        yield f"{family:<17}" + "".join(f"{count[column]:>10}" for column in _COLUMNS)


def _families(trials: Sequence[Trial]) -> list[str]:
    """Those of claims, then those of steps."""
    return [*sorted({trial.family for trial in trials}, key=lambda family: (family.endswith("()"), family)), "all"]
