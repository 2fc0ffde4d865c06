"""A regulator's objections, as an amendment lists them, and the settings that the answers change."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from filing_gen.figures import slug
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.files.yaml_text import located, source_of

OBJECTIONS = "objections"
_SELECTION_REASON = "Selected in answer to an objection."
_NOT_FOR_AN_OBJECTION = ("format", "line", "amends", "shared_data", "templates", OBJECTIONS)

OneOrMore = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class Objection(BaseModel):
    """One request from the regulator, with the answer and whatever the answer changes."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    asks: OneOrMore = Field(min_length=1, description="The objection, in the regulator's words; a list for paragraphs")
    answer: OneOrMore = Field(
        min_length=1, description="The answer. {statewide.change} cites a figure, and [[key]] an exhibit"
    )
    set: dict[str, Any] = Field({}, description="Settings, selections and limits that it changes, by dotted key")
    tables: OneOrMore = Field([], description="Tables in the amendment's folder that it replaces or adds")
    what_if: dict[str, OneOrMore] = Field({}, description="Values to try, by setting, for a table under the answer")

    @property
    def table_names(self) -> list[str]:
        """The tables by name, whether or not they were given as files."""
        return [slug(name.removesuffix(".csv").removesuffix(".xlsx")) for name in self.tables]


def with_objections(settings: Mapping[str, Any]) -> dict[str, Any]:
    """One filing.yaml's settings, with what its objections set written into them. A later objection prevails."""
    objections = settings.get(OBJECTIONS)
    if not isinstance(objections, list):
        return dict(settings)  # Validation reports anything else.
    if objections and not settings.get("amends"):
        raise InputError(
            "objections belong in an amendment. "
            "Start one with: filing-gen amend FILING --objection TEXT --answer TEXT --to NEW_FOLDER",
            code="misplaced-setting",
            source=source_of(next(key for key in settings if key == OBJECTIONS)),
        )
    changed = dict(settings)
    for objection in objections:
        given = objection.get("set") if isinstance(objection, dict) else None
        for key, value in given.items() if isinstance(given, dict) else ():
            for path, leaf in _leaves(_path(key), value):
                _refuse_conflict(settings, key, path, leaf)
                changed = _placed(changed, path, leaf)
                if path[0] == "selections" and path[2:] == ["value"] and "reason" not in changed[path[0]][path[1]]:
                    changed = _placed(changed, [*path[:2], "reason"], located(_SELECTION_REASON, source_of(key)))
    return changed


def setting_path(key: str) -> list[str]:
    """The parts of a dotted key. A selection's figure id holds dots of its own, and is one part."""
    group, _, figure = key.partition(".")
    if group != "selections" or not figure:
        return key.split(".")
    return [group, *figure.rsplit(".", 1)] if figure.endswith((".value", ".reason")) else [group, figure]


def _path(key: str) -> list[str]:
    path: list[str] = [located(part, source_of(key)) for part in setting_path(key)]
    if path[0] in _NOT_FOR_AN_OBJECTION:
        raise InputError(
            "an objection cannot change this setting", code="misplaced-setting", source=source_of(key), key=key
        )
    return path


def _leaves(path: list[str], value: Any) -> Iterator[tuple[list[str], Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaves([*path, key], item)
    elif path[0] == "selections" and len(path) == 2 and value is not None:
        yield [*path, "value"], value
    else:
        yield path, value


def _refuse_conflict(settings: Mapping[str, Any], key: str, path: list[str], value: Any) -> None:
    given: Any = settings
    for part in path:
        if not isinstance(given, Mapping) or part not in given:
            return
        given = given[part]
    if given != value:
        raise InputError(
            f"{key} is also set outside the objections, to another value. Keep one.",
            code="conflicting-settings",
            source=source_of(key),
        )


def _placed(settings: Mapping[str, Any], path: list[str], value: Any) -> dict[str, Any]:
    key, *below = path
    group = settings.get(key)
    return {**settings, key: _placed(group if isinstance(group, dict) else {}, below, value) if below else value}
