"""All that the soak asks of symgrind, through its public interface."""

from dataclasses import dataclass
from typing import Any

import symgrind
from soak.claims import Claim
from soak.papers import Derivation


@dataclass(frozen=True)
class Answer:
    verdict: str  # or "refused", for input that symgrind does not take
    detail: str = ""
    witness: dict[str, Any] | None = None  # as in JSON
    timed_out: bool = False

    @property
    def holds(self) -> bool:
        return self.verdict in ("proved", "supported")

    def __str__(self) -> str:
        witness = "" if self.witness is None else "; at {point}: {left} against {right}".format(**self.witness)
        return f"{self.verdict} ({self.detail}{witness})"


def ask(question: Claim | Derivation, timeout: float) -> Answer:
    try:
        if isinstance(question, Claim):
            result = symgrind.check(question.text, question.where, timeout=timeout)
        else:
            module: dict[str, Any] = {}
            exec(question.module(), module)  # the source is the soak's own
            result = symgrind.verify(module["paper"], jobs=1, timeout=timeout, cache=False)["result"].printed
    except symgrind.InputError as error:
        return Answer("refused", str(error))
    keys = result.as_json()
    return Answer(keys["verdict"], keys["detail"], keys["witness"], result.timed_out)
