"""The one cache: what a scenario has worked out, for its variants to use again."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

Value = TypeVar("Value")


@dataclass(frozen=True)
class _Entry:
    inputs: tuple[Any, ...]
    value: Any


class Cache:
    """Keeps the latest value under each key, with the inputs that it was made from.

    A variant starts with a copy of its parent's cache, and so works out again only what its changes touch.
    """

    def __init__(self, parent: "Cache | None" = None) -> None:
        self._entries: dict[Hashable, _Entry] = dict(parent._entries) if parent else {}

    def get(self, key: Hashable, inputs: tuple[Any, ...], make: Callable[[], Value]) -> Value:
        """Returns the value under `key` if it came from equal inputs, and otherwise makes and keeps a new one."""
        entry = self._entries.get(key)
        if entry is None or entry.inputs != inputs:
            entry = _Entry(inputs, make())
            self._entries[key] = entry
        return cast(Value, entry.value)

    def latest(self, key: Hashable) -> Any:
        """Returns the value under `key`, whatever it was made from, or None."""
        entry = self._entries.get(key)
        return entry.value if entry else None

    def forget(self, key: Hashable) -> None:
        """Drops the value under `key`, so that it is made again."""
        self._entries.pop(key, None)
