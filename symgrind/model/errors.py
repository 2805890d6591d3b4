"""Bad input, and where it stands."""

from dataclasses import dataclass

DEBUG = "SYMGRIND_DEBUG"  # if this variable is set, tracebacks go to standard error, those of workers too


@dataclass(frozen=True)
class Place:
    """A position in a file, or in a piece of text if there is no file. Lines and columns count from 1."""

    file: str | None = None
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        if self.file:
            return ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return ", ".join(f"{word} {n}" for word, n in (("line", self.line), ("column", self.column)) if n)


class InputError(ValueError):
    """Input that symgrind cannot use. The message gives the cause and the mend."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message
