"""Objects that only the library makes."""

from typing import ClassVar, TypeVar

from ._errors import UnsupportedSourceError


class NotMadeByHand:
    """Calling the class shows the right call. The library uses `assemble`."""

    _example_call: ClassVar[str]

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise UnsupportedSourceError(
            f"A {type(self).__name__} cannot be made by hand. Get one from a call such "
            f"as {self._example_call}."
        )


_Made = TypeVar("_Made", bound=NotMadeByHand)


def assemble(kind: type[_Made], **attributes: object) -> _Made:
    """An instance with these attributes, made as unpickling makes one."""
    made = object.__new__(kind)
    vars(made).update(attributes)
    return made
