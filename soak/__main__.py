"""python -m soak: run many trials, or replay one. The exit status is 1 if a verdict is wrong."""

import argparse
import re
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from soak.families import FAMILIES
from soak.papers import Derivation
from soak.summary import summary
from soak.trials import PAPERS, Trial, drawn, run


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if options.replay:
        return _replay(options.replay, options.timeout)
    counts = {"claim": options.claims, "step": options.steps}
    kinds = [_names(kind, options.seed, count, options.only) for kind, count in counts.items()]
    # The kinds are mixed evenly, so that a run that is stopped or split has its share of each.
    names = [name for _, name in sorted((i / len(some), name) for some in kinds for i, name in enumerate(some))]
    part, parts = options.part
    names = names[(part - 1) * len(names) // parts : part * len(names) // parts]
    trials: list[Trial] = []
    try:
        for trial in _trials(names, options.timeout, options.jobs):
            trials.append(trial)
            if trial.is_wrong or len(trials) % 500 == 0:
                news = f": wrong verdict on {trial.name}" if trial.is_wrong else ""
                print(f"{len(trials)} of {len(names)}{news}", file=sys.stderr, flush=True)
    except KeyboardInterrupt:
        print(f"stopped after {len(trials)} of {len(names)}", file=sys.stderr)
    print(*summary(trials, options.examples), sep="\n")
    is_faulty = any(trial.faults if options.strict else trial.is_wrong for trial in trials)
    return 1 if is_faulty else 130 if len(trials) < len(names) else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m soak", description="Search for wrong verdicts; see docs/soak.md.")
    add = parser.add_argument
    add("--claims", type=int, default=20_000, help="how many claims to draw (%(default)s)")
    add("--steps", type=int, default=2_000, help="how many small papers to draw (%(default)s)")
    add("--seed", type=int, default=1, help="another seed draws other cases (%(default)s)")
    add("--part", type=_part, default=(1, 1), metavar="K/N", help="run only the K-th of N equal parts")
    add("--jobs", type=_positive, default=2, help="how many processes ask at once (%(default)s)")
    add("--timeout", type=_seconds, default=2, help="seconds for each verdict (%(default)s)")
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


def _part(text: str) -> tuple[int, int]:
    part, _, parts = text.partition("/")
    if not (part.isdecimal() and parts.isdecimal() and 0 < int(part) <= int(parts)):
        raise argparse.ArgumentTypeError("a part is named like 3/10")
    return int(part), int(parts)


def _seconds(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not float(text):
        raise argparse.ArgumentTypeError("give a number of seconds above 0")
    return float(text)


def _name(text: str) -> str:
    if not re.fullmatch(r"(claim|step):-?\d+:\d+", text):
        raise argparse.ArgumentTypeError("a case is named like claim:1:207 or step:1:33")
    return text


def _names(kind: str, seed: int, count: int, families: list[str] | None) -> list[str]:
    """Of so many cases, no two alike; fewer if the families that are asked for do not yield as many."""
    names: dict[str, str] = {}
    for name in (f"{kind}:{seed}:{index}" for index in range(30 * count)):
        family, case = drawn(name)
        if not families or family in families:
            names.setdefault(str(case), name)
        if len(names) == count:
            break
    return list(names.values())


def _trials(names: list[str], timeout: float, jobs: int) -> Iterator[Trial]:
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
