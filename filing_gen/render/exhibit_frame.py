"""A DataFrame that also answers to the headings and row labels of earlier releases.

A label that the frame has means what it does in pandas. Only one that it lacks is looked up among the former ones.
"""

from collections.abc import Sequence
from typing import Any

import pandas

from .former_labels import Renaming, present_label


def _present(renamings: Sequence[Renaming], kinds: Sequence[str], asked: Any, labels: pandas.Index) -> Any:
    """A label or a list of them, with today's in place of any former one. Any other key is left as it is."""
    if isinstance(asked, list):
        return [_present(renamings, kinds, each, labels) for each in asked]
    if isinstance(asked, str) and asked not in labels:
        for kind in kinds:
            if (found := present_label(renamings, kind, asked, labels)) is not None:
                return found
    return asked


def _as_asked(selected: Any, asked: Any, present: Any) -> Any:
    """What a list of headings selected, under those headings, so that a program can go on using them."""
    if not isinstance(asked, list) or all(one is other for one, other in zip(asked, present, strict=True)):
        return selected
    return selected.set_axis(asked, axis=selected.ndim - 1)


class ExhibitSeries(pandas.Series):
    """A row or a column of an ExhibitFrame."""

    _metadata = [*pandas.Series._metadata, "renamings"]  # type: ignore[attr-defined]  # noqa: RUF012
    renamings: Sequence[Renaming] = ()

    @property
    def _constructor(self) -> type["ExhibitSeries"]:
        return ExhibitSeries

    @property
    def _constructor_expanddim(self) -> type["ExhibitFrame"]:
        return ExhibitFrame

    def present_key(self, key: Any) -> Any:
        """The key in today's labels."""
        return _present(self.renamings, ["heading", "row"], key, self.index)

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(self.present_key(key))

    def __contains__(self, key: Any) -> bool:  # type: ignore[misc]
        return super().__contains__(self.present_key(key))

    @property
    def loc(self) -> Any:
        return _ByLabel(self, super().loc)

    @property
    def at(self) -> Any:
        return _ByLabel(self, super().at)


class ExhibitFrame(pandas.DataFrame):
    """An exhibit's table. pandas hands `renamings` on to the frames that are made from it."""

    _metadata = ["renamings"]  # noqa: RUF012
    renamings: Sequence[Renaming] = ()

    @property
    def _constructor(self) -> type["ExhibitFrame"]:
        return ExhibitFrame

    @property
    def _constructor_sliced(self) -> type[ExhibitSeries]:
        return ExhibitSeries

    def _present_headings(self, asked: Any) -> Any:
        return _present(self.renamings, ["heading"], asked, self.columns)

    def present_key(self, key: Any) -> Any:
        """The key of `loc` or `at`, which is rows or else rows and headings, in today's labels."""
        if isinstance(key, tuple) and len(key) == 2:
            return _present(self.renamings, ["row"], key[0], self.index), self._present_headings(key[1])
        return _present(self.renamings, ["row"], key, self.index)

    def __getitem__(self, key: Any) -> Any:
        present = self._present_headings(key)
        return _as_asked(super().__getitem__(present), key, present)

    def __contains__(self, key: Any) -> bool:  # type: ignore[misc]
        return super().__contains__(self._present_headings(key))

    def set_index(self, keys: Any, **options: Any) -> Any:
        return super().set_index(self._present_headings(keys), **options)

    @property
    def loc(self) -> Any:
        return _ByLabel(self, super().loc)

    @property
    def at(self) -> Any:
        return _ByLabel(self, super().at)


class _ByLabel:
    """pandas' own `loc` or `at`, given today's labels in place of former ones."""

    def __init__(self, owner: ExhibitFrame | ExhibitSeries, indexer: Any) -> None:
        self._owner, self._indexer = owner, indexer

    def __getitem__(self, key: Any) -> Any:
        present = self._owner.present_key(key)
        if isinstance(key, tuple) and len(key) == 2:
            return _as_asked(self._indexer[present], key[1], present[1])
        return self._indexer[present]

    def __setitem__(self, key: Any, value: Any) -> None:
        self._indexer[self._owner.present_key(key)] = value

    def __call__(self, axis: Any = None) -> Any:
        return self._indexer(axis)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._indexer, name)
