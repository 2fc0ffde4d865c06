"""Groups of settings that a coverage inherits from its filing, and may change one by one."""

from typing import ClassVar, Self

from pydantic import model_validator

from filing_gen.inputs import Settings


class Inherited(Settings):
    """`alternatives` lists each choice that can be made in several ways, and for each way its settings.

    A group may use only one way, and that one replaces whichever it would inherit. Numbers default to None, so that
    the workbook shows no default that an inherited value overrules.
    """

    alternatives: ClassVar[tuple[tuple[tuple[str, ...], ...], ...]] = ()

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        for ways in self.alternatives:
            given = [names[0] for way in ways if (names := [name for name in way if self._gives(name)])]
            if len(given) > 1:
                raise ValueError(f"found both {given[0]} and {given[1]}, expected only one of them")
        return self

    def _gives(self, name: str) -> bool:
        return name in self.model_fields_set and getattr(self, name) is not None

    def under(self, own: "Inherited") -> Self:
        """These settings, with those that `own` gives in their place."""
        fields, update = type(self).model_fields, dict[str, object]()
        for ways in self.alternatives:
            if chosen := next((way for way in ways if any(map(own._gives, way))), None):
                update |= {name: getattr(own, name) for way in ways if way is not chosen for name in way}
        for name in own.model_fields_set & fields.keys():
            inherited, given = getattr(self, name), getattr(own, name)
            is_group = isinstance(inherited, Inherited) and given is not None
            update[name] = inherited.under(given) if is_group else given
        return self.model_copy(update=update)
