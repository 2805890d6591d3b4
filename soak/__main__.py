"""python -m soak: run many trials, or replay one. The exit status is 1 if a verdict is wrong."""

import argparse
import re
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from heapq import merge
from pathlib import Path

from soak import journal
from soak.families import FAMILIES
from soak.papers import Derivation
from soak.summary import summary
from soak.trials import PAPERS, Trial, drawn, run


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if options.replay:
        return _replay(options.replay, options.timeout)
    counts = {"claim": options.claims, "step": options.steps}
    trials, total, is_stopped = journal.read(options.journal), sum(counts.values()), False
    # The kinds are mixed evenly, so that a run that is stopped has its share of each.
    kinds = [_names(kind, options.seed, count, options.only, tuple(trials)) for kind, count in counts.items()]
    try:
        for trial in _trials((name for _, name in merge(*kinds)), options.timeout, options.jobs):
            trials.append(trial)
            journal.append(options.journal, trial)
            if trial.is_wrong or len(trials) % 500 == 0:
                news = f": wrong verdict on {trial.name}" if trial.is_wrong else ""
                print(f"{len(trials)} of {total}{news}", file=sys.stderr, flush=True)
    except KeyboardInterrupt:
        print(f"stopped after {len(trials)} of {total}", file=sys.stderr)
        is_stopped = True
    print(*summary(trials, options.examples), sep="\n")
    is_faulty = any(trial.faults if options.strict else trial.is_wrong for trial in trials)
    return 1 if is_faulty else 130 if is_stopped else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m soak", description="Search for wrong verdicts; see docs/soak.md.")
    add = parser.add_argument
    add("--claims", type=int, default=20_000, help="how many claims to draw (%(default)s)")
    add("--steps", type=int, default=2_000, help="how many small papers to draw (%(default)s)")
    add("--seed", type=int, default=1, help="another seed draws other cases (%(default)s)")
    add("--journal", type=Path, metavar="FILE", help="record each case here, and go on after those that it holds")
    add("--jobs", type=_positive, default=2, help="how many processes ask at once (%(default)s)")
    add("--timeout", type=_seconds, default=1, help="seconds for each verdict (%(default)s)")
    families = [*(family.__name__ for family in FAMILIES), *(f"{step.__name__}()" for step in PAPERS)]
    add("--only", action="append", choices=families, metavar="FAMILY", help="try only this family; may be repeated")
    add("--examples", type=int, default=1, help="how many to show of each kind of fault (%(default)s)")
    add("--strict", action="store_true", help="fail on an unsteady verdict or a crash too")
    add("--replay", type=_name, metavar="CASE", help="run and show one case, such as claim:1:207 or step:1:33")
    return parser


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("give a whole number above 0")
    return int(text)


def _seconds(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not float(text):
        raise argparse.ArgumentTypeError("give a number of seconds above 0")
    return float(text)


def _name(text: str) -> str:
    if not re.fullmatch(r"(claim|step):-?\d+:\d+", text):
        raise argparse.ArgumentTypeError("a case is named like claim:1:207 or step:1:33")
    return text


def _names(
    kind: str, seed: int, count: int, families: list[str] | None, done: Sequence[Trial]
) -> Iterator[tuple[float, str]]:
    """Of so many cases, no two alike, each after its place in the run. Fewer if the families do not yield as many."""
    own = [trial for trial in done if trial.name.startswith(f"{kind}:{seed}:")]
    seen = {trial.case for trial in own}
    for index in range(int(own[-1].name.rpartition(":")[2]) + 1 if own else 0, 30 * count):
        if len(seen) >= count:
            return
        family, case = drawn(name := f"{kind}:{seed}:{index}")
        if (not families or family in families) and str(case) not in seen:
            seen.add(str(case))
            yield len(seen) / count, name


def _trials(names: Iterator[str], timeout: float, jobs: int) -> Iterator[Trial]:
    """In processes and not threads, since mpmath's precision is global."""
    if jobs == 1:
        yield from (run(name, timeout) for name in names)
        return
    pool = ProcessPoolExecutor(jobs)
    try:
        yield from pool.map(partial(run, timeout=timeout), names, chunksize=10)
    finally:
        pool.shutdown(cancel_futures=True)


def _replay(name: str, timeout: float) -> int:
    """A paper is printed as a module that `symgrind verify` takes, with all else in comments."""
    family, case = drawn(name)
    print(case.module() if isinstance(case, Derivation) else case)
    trial = run(name, timeout)
    built = {True: "built to be true", False: "built to be false", None: "for the evaluator to judge"}[case.truth]
    notes = [f"{family}, {built}", str(trial.answer), *(f"{fault.kind}: {fault.evidence}" for fault in trial.faults)]
    print(*(f"# {line}" for note in notes for line in note.splitlines()), sep="\n")
    return int(trial.is_wrong)


if __name__ == "__main__":
    sys.exit(main())
