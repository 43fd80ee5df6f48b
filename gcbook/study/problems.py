"""Gather the faults of a study, so that one refusal lists them all."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from gcbook.errors import InputError, counted


class Problems:
    """Faults that differ only in their files and numbers are listed together."""

    def __init__(self) -> None:
        self._alike: dict[str, dict[str, None]] = {}

    @property
    def found(self) -> bool:
        return bool(self._alike)

    def add(self, message: str) -> None:
        self._alike.setdefault(re.sub(r"\S*[/\\\d]\S*", "", message), {})[message] = None

    @contextmanager
    def noted(self) -> Iterator[None]:
        """Note the block's refusal, and go on after it."""
        try:
            yield
        except InputError as error:
            self.add(str(error))

    def refuse(self) -> None:
        """Raise if there is any."""
        lines = []
        for messages in map(list, self._alike.values()):
            is_general = len(messages) > 3 and "parameter" in messages[0]
            lines += [f"{messages[0]} So for {len(messages) - 1} more."] if is_general else messages
        if len(lines) == 1:
            raise InputError(lines[0])
        if lines:
            raise InputError("\n- ".join([f"There are {counted(len(lines), 'problem')}:", *lines]))
