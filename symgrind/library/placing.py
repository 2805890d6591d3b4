"""Giving each mistake in a derivation module the line at which it was made."""

import inspect
import os
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar, cast

from symgrind.model.errors import InputError, Place

Method = TypeVar("Method", bound=Callable[..., Any])
_LIBRARY = os.path.dirname(__file__) + os.sep  # not resolved: frames spell a link, or a drive letter, as this does


def caller() -> Place:
    """The line of the derivation module from which symgrind was called."""
    frame = inspect.currentframe()
    while frame and frame.f_code.co_filename.startswith(_LIBRARY):
        frame = frame.f_back
    return Place(frame.f_code.co_filename, frame.f_lineno) if frame else Place()


def placed(method: Method) -> Method:
    @wraps(method)
    def declare(*args: Any, **options: Any) -> Any:
        try:
            return method(*args, **options)
        except InputError as error:
            raise (error if error.place and error.place.file else InputError(str(error), caller())) from None

    return cast(Method, declare)


def later(build: Callable[[], Any], place: Place) -> Callable[[], Any]:
    @cache
    def built() -> Any:
        try:
            return build()
        except InputError as error:
            raise InputError(error.message, place) from None

    return built
