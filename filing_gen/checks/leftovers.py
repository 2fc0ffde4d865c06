"""What a filing still holds of another state's filing, or of last year's.

A setting or a table is one state's own unless the schema or its folder says that states share it, so a new one is
covered without being listed anywhere.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import accumulate
from typing import Any

from filing_gen.figures import Finding, Source
from filing_gen.inputs.draft import Draft, copy_table
from filing_gen.inputs.errors import nearest
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.fingerprints import given_settings, setting_fingerprint, table_fingerprint
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.fields import meaning_at
from filing_gen.inputs.settings.layers import FILING_FILE, FOLDER_SETTINGS
from filing_gen.inputs.settings.marks import Mark
from filing_gen.inputs.settings.renamed import FORMER_NAMES
from filing_gen.inputs.tables.rows.segments import segment_of
from filing_gen.inputs.values.dates import parse_date

from .confirmations import is_confirmation
from .sample_filings import Sample, is_sample, samples_of

BOOKKEEPING = ("started_from", "confirmed")
HOW_TO_CONFIRM = f"If one is meant to stay, list its name under confirmed in {FILING_FILE}."
_DAYS_TO_NEXT_REVIEW = 330
# The first release's lines, whose folders all began as samples before init kept a record of it.
_COPIED_WITHOUT_RECORD = ("zone_rated", "auto", "property", "liability")


def is_states_table(filing: Filing[FilingSettings], name: str) -> bool:
    """Whether another state needs data of its own for a table."""
    spec, places = filing.files.specs.get(name), filing.files.places.get(name, [])
    is_shared = any(layer.is_shared and layer.folder == p.path.parent for layer in filing.layers for p in places)
    in_samples = any(name in sample.shared_tables for sample in samples_of(filing.settings.line))
    return not ((is_shared and not _is_chosen_from_more(filing, name)) or in_samples or (spec and spec.any_state))


def _is_chosen_from_more(filing: Filing[FilingSettings], name: str) -> bool:
    """Whether a table is drawn from a file that may hold every state's rows, and is shared for that reason."""
    table, specs = filing.files.read.get(name), filing.files.specs
    if name in specs and specs[name].names_other_states:
        return bool(filing.files.places[name][0].rows)
    if table and any(segment_of(heading) == "states" for heading in table.columns):
        return not (name in specs and specs[name].is_multistate(name))
    return any(
        name == triangle or (source.premium and triangle in specs and name == specs[triangle].dated_like)
        for triangle, source in filing.settings.triangles.items()
    )


def is_states_setting(filing: Filing[FilingSettings], key: str) -> bool:
    """Whether another state needs a value of its own for a setting, given by its dotted key."""
    in_samples = any(key in sample.shared_settings for sample in samples_of(filing.settings.line))
    marks = _marks(filing, key)
    return Mark.ATTESTED in marks or (Mark.ANY_STATE not in marks and not in_samples)


def is_yearly(filing: Filing[FilingSettings], name: str) -> bool:
    """Whether each review must renew a table, or a setting by its dotted key."""
    spec = filing.files.specs.get(name)
    return bool(spec and spec.yearly) or not {Mark.YEARLY, Mark.ATTESTED}.isdisjoint(_marks(filing, name))


def samples_statements(filing: Filing[FilingSettings]) -> dict[str, Any]:
    """The settings that still have a sample's words on how its data was checked, by dotted key."""
    samples = samples_of(filing.settings.line)
    return {
        key: words
        for key, words in _settings(filing.written)
        if any(sample.shared_settings.get(key) == setting_fingerprint(key, words) for sample in samples)
        and Mark.ATTESTED in _marks(filing, key)
    }


def _marks(filing: Filing[FilingSettings], key: str) -> Collection[Mark]:
    return meaning_at(type(filing.settings), key.split(".")).marks


def record_start(draft: Draft, *, given: Collection[str], rolled_forward: bool) -> dict[str, Any]:
    """The setting started_from for a finished draft. `given` are the settings and tables that are new to it."""
    filing = draft.filing
    settings = {key: setting_fingerprint(key, value) for key, value in _settings(draft.settings) if key not in given}
    tables = {name: table_fingerprint(name, table) for name, table in draft.tables.items()}
    own = [mark for key, mark in settings.items() if is_states_setting(filing, key)]
    own += [mark for name, mark in tables.items() if name not in given and is_states_table(filing, name)]
    yearly = [mark for name, mark in (*settings.items(), *tables.items()) if rolled_forward and is_yearly(filing, name)]
    if rolled_forward:
        # Last year's file may be copied in again, over the one that was brought to the new level.
        old = filing.tables_read
        yearly += [table_fingerprint(name, copy_table(old[name])) for name in old if is_yearly(filing, name)]
    record = {"state": filing.settings.state, "state_name": filing.settings.state_name}
    return record | {"states_own": " ".join(own)} | ({"last_years": " ".join(dict.fromkeys(yearly))} if yearly else {})


def _settings(written: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    skipped = (*FOLDER_SETTINGS, *BOOKKEEPING, "state")
    return given_settings({key: value for key, value in written.items() if key not in skipped})


@dataclass
class Leftovers:
    """The leftovers among a calculated filing's settings, and the tables that it used."""

    filing: Filing[FilingSettings]

    @property
    def stop_the_build(self) -> bool:
        """Whether leftovers are a problem. A folder that does not say what it was started from is only warned."""
        settings = self.filing.settings
        return settings.started_from is not None and settings.status != "draft"

    def warnings(self) -> list[Finding]:
        """A warning for each sort of leftover, of those whose names are not confirmed."""
        if is_sample(self.filing.folder):
            return []
        lists: list[Finding] = []
        named: set[tuple[str, str]] = set()
        for sort, what, found in (*self._of_the_samples(), *self._of_the_start()):
            names = {name for name in found if (sort, name) not in named and not self._is_confirmed(name)}
            named.update((sort, name) for name in names)
            if names:
                lists.append(self._list(sort, what, names))
        if lists:
            lists[-1] = replace(lists[-1], text=f"{lists[-1].text} {HOW_TO_CONFIRM}")
        return [*self._sample_marks(), *lists]

    def _list(self, sort: str, what: str, names: set[str]) -> Finding:
        if sort == "settings":
            listed, marks = self._by_group(names), {setting_fingerprint(key, self._settings[key]) for key in names}
        else:
            listed, marks = names, set(map(self._fingerprint, names))
        text = f"These {sort} {what}: {', '.join(map(_with_former_names, sorted(listed)))}."
        return Finding.warning(text, code=f"leftover-{sort}", about=self.filing.source, values=[marks])

    def statement_warnings(self) -> Iterator[Finding]:
        """A warning for each statement of a sample's that would go out over a real name. It stops no build."""
        settings = self.filing.settings
        if settings.sample and not settings.filer.signers:
            return
        for key, words in samples_statements(self.filing).items():
            is_printed = not key.startswith("letter.") or settings.letter.has(key.removeprefix("letter."))
            if is_printed and not self._is_confirmed(key):
                yield Finding.warning(
                    f"{key} is still the sample's statement on how its data was checked, and the actuary who signs "
                    "would make it. Write what is true of your data.",
                    code="leftover-statement",
                    about=Source(key=key),
                    values=[setting_fingerprint(key, words)],
                )

    def unknown_name_warnings(self) -> Iterator[Finding]:
        """A warning for each confirmed name that the filing does not have."""
        names = [*self._settings, *self.filing.files.places]
        for name in self.filing.settings.confirmed:
            if not is_confirmation(name) and not any(is_within(known, name) for known in names):
                hint = f" Did you mean {near}?" if (near := nearest(name, names)) else ""
                text = f"{name} is not one of the filing's settings or tables.{hint}"
                yield Finding.warning(text, code="unknown-name", key="confirmed", values=[name])

    def _by_group(self, keys: Collection[str]) -> set[str]:
        """The keys, with a group's own name in place of its members if they are all among them."""

        def widest(key: str) -> str:
            for group in accumulate(key.split("."), "{}.{}".format):
                members = [other for other in self._settings if is_within(other, group)]
                if len(members) > 1 and all(member in keys for member in members):
                    return group
            return key

        return set(map(widest, keys))

    def _is_confirmed(self, name: str) -> bool:
        return any(is_within(name, confirmed) for confirmed in self.filing.settings.confirmed)

    def _is_another_state(self, state: str) -> bool:
        return state.upper() != self.filing.settings.state.upper()

    def _sample_marks(self) -> Iterator[Finding]:
        settings = self.filing.settings
        samples = [sample.written for sample in samples_of(settings.line)]
        is_samples_filer = any(settings.filer.name == sample["filer"]["name"] for sample in samples)
        if is_samples_filer and not settings.sample and not self._is_confirmed("filer.name"):
            text = f"filer.name is still the samples' '{settings.filer.name}'."
            yield Finding.warning(
                text, code="leftover-filer", about=Source(key="filer.name"), values=[settings.filer.name]
            )
        is_published = settings.sample and not settings.synthetic
        if is_published and samples and all(self._is_another_state(sample["state"]) for sample in samples):
            state = samples[0]["state_name"]
            text = f"sample is true, so every page says that the filing reproduces {state}'s published figures."
            yield Finding.warning(text, code="leftover-sample", about=Source(key="sample"), values=[settings.state])

    def _of_the_samples(self) -> Iterator[tuple[str, str, list[str]]]:
        filing = self.filing
        for sample in samples_of(filing.settings.line):
            state = sample.written["state_name"]
            if self._is_another_state(sample.written["state"]):
                own = [name for name in sample.own_tables if is_states_table(filing, name)]
                same = self._same_tables(sample, own)
                yield "tables", f"still hold the {state} sample's data", same
                # Settings that were written from nothing may well match a sample's by chance.
                if same or filing.settings.line in _COPIED_WITHOUT_RECORD:
                    given = _settings(sample.written)
                    marks = {setting_fingerprint(k, v) for k, v in given if is_states_setting(filing, k)}
                    yield "settings", f"still hold the {state} sample's values", self._same_settings(marks, state)
            # After a roll-forward, the filing's own record knows better what was renewed.
            start = filing.settings.started_from
            if self._is_a_later_review(sample) and not (start and start.last_years):
                yearly = [name for name in filing.tables_read if is_yearly(filing, name)]
                lead = f"have not been renewed since the sample of {sample.written['date'][:4]}"
                yield "tables", lead, self._same_tables(sample, yearly)

    def _of_the_start(self) -> Iterator[tuple[str, str, list[str]]]:
        if (start := self.filing.settings.started_from) is None:
            return
        if self._is_another_state(start.state):
            marks = set(start.states_own.split())
            yield "tables", f"still hold {start.state_name}'s data", self._tables_among(marks)
            yield "settings", f"still hold {start.state_name}'s values", self._same_settings(marks, start.state_name)
        if marks := set(start.last_years.split()):
            yield "tables", "have not been renewed since last year's filing", self._tables_among(marks)
            yield "settings", "are still last year's", self._same_settings(marks)

    def _is_a_later_review(self, sample: Sample) -> bool:
        settings = self.filing.settings
        days = (settings.date.day - parse_date(sample.written["date"])).days
        return days > _DAYS_TO_NEXT_REVIEW and not settings.sample and not self.filing.is_amended

    def _same_tables(self, sample: Sample, names: Collection[str]) -> list[str]:
        specs, used = self.filing.files.specs, self.filing.tables_read
        return [n for n in names if n in used and self._fingerprint(n) == sample.table_fingerprint(n, specs.get(n))]

    def _tables_among(self, fingerprints: Collection[str]) -> list[str]:
        return [name for name in self.filing.tables_read if self._fingerprint(name) in fingerprints]

    def _same_settings(self, fingerprints: Collection[str], state_name: str = "") -> list[str]:
        """The settings that have one of the fingerprints, or that name the other state."""
        return [
            key
            for key, value in self._settings.items()
            if setting_fingerprint(key, value) in fingerprints or self._names(key, str(value), state_name)
        ]

    def _names(self, key: str, text: str, state_name: str) -> bool:
        own = self.filing.settings.state_name
        # One state's name may be part of another's.
        text = text if own in state_name else text.replace(own, "")
        is_named = state_name and re.search(rf"\b{re.escape(state_name)}\b", text)
        return bool(is_named) and not any(key in s.shared_settings for s in samples_of(self.filing.settings.line))

    @cached_property
    def _settings(self) -> dict[str, Any]:
        return dict(_settings(self.filing.written))

    @cached_property
    def _fingerprint(self) -> Callable[[str], str]:
        """A table's fingerprint, by its name. It is made only when asked for, since a manual has many tables."""
        tables = self.filing.tables_read
        return cache(lambda name: table_fingerprint(name, copy_table(tables[name])))


def _with_former_names(name: str) -> str:
    """A setting's name, with any earlier ones that the user's file may have it under."""
    former = [old for old, current in FORMER_NAMES.items() if current == name]
    return f"{name} (formerly {' or '.join(former)})" if former else name


def is_within(name: str, group: str) -> bool:
    """Whether `group` names the table or the setting, or a group that holds the setting."""
    return f"{name}.".startswith(f"{FORMER_NAMES.get(group, group.removesuffix('.csv'))}.")
