"""What generated Python calls. Each module gets its own copy of the parts that it uses, so all need NumPy alone."""

from typing import Any

from symgrind.export.runtime import arguments, calls, methods, replay, tape

MODULES = (arguments, tape, replay, calls, methods)
NAMES: dict[str, Any] = {
    name: value for module in MODULES for name, value in vars(module).items() if not name.startswith("__")
}
