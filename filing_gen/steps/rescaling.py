"""A supplied figure that follows a benchmark which the filing does calculate."""

from dataclasses import dataclass

from filing_gen.figures import Figure, Format, Scope
from filing_gen.inputs.stand_ins import rescaled


@dataclass(frozen=True)
class Rescaling:
    """A line's names for the parts of such a figure.

    `given` and `then` end the ids of the figure as supplied and of its benchmark at the time. `benchmark` is the word
    for that in a label, and `note` is added to the basis of a figure that has one.
    """

    given: str
    then: str
    benchmark: str
    note: str = ""

    def follow(
        self,
        scope: Scope,
        key: str,
        label: str,
        format: Format,
        *,
        given: Figure,
        then: Figure | None,
        now: Figure,
        basis: str,
    ) -> Figure:
        """Name `given`, moved in proportion to its benchmark. Without the benchmark `then`, it stays as it is."""
        if then is None:
            return scope.supplied(key, given, label, format, basis=basis)
        basis = f"{basis} {self.note}".rstrip()
        given = scope.supplied(key + self.given, given, f"{label}, as supplied", format, basis=basis, listed_as=label)
        then = scope.put(key + self.then, then, f"{label}, {self.benchmark} when supplied", now.format or format)
        return rescaled(scope, key, label, format, given=given, then=then, now=now, basis=basis)
