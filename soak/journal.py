"""The trials of a run as lines of JSON, so that one that was stopped can go on."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from soak.asking import Answer
from soak.trials import Fault, Trial


def read(path: Path | None) -> list[Trial]:
    trials = []
    for line in path.read_text(encoding="utf-8").splitlines() if path and path.exists() else ():
        with suppress(json.JSONDecodeError):  # the run was ended in the middle of this line
            keys = json.loads(line)
            keys |= {"answer": Answer(**keys["answer"]), "faults": tuple(Fault(**fault) for fault in keys["faults"])}
            trials.append(Trial(**keys))
    return trials


def append(path: Path | None, trial: Trial) -> None:
    if path:
        with path.open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps(asdict(trial)))
