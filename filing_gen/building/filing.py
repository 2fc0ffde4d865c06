"""Build one filing. What the cache holds for the same sources is neither calculated nor rendered again."""

from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import Path

from filing_gen.calculation import Calculation, calculate, load
from filing_gen.checks.confirmations import unconfirmed
from filing_gen.figures import Finding
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.many_states import output_name
from filing_gen.render.cache import Cache, digest, user_cache

from .delivery import deliver
from .dry_run import refuse_warnings
from .file_names import SUBMISSION, same_name_warnings
from .file_sizes import size_warnings
from .products import Product, chosen_formats, format_warnings, make, products
from .report import Report, encode_report
from .sources import sources_digest

_WORKERS_TO_WAKE = 2


@dataclass(frozen=True)
class Build:
    """A finished build: its report, its folder and the files that it wrote.

    `out_of_date` are files of an earlier build that a partial one left, and that may not agree with it.
    """

    report: Report
    folder: Path
    files: tuple[Path, ...]
    out_of_date: tuple[Path, ...]
    _calculate: Callable[[], Calculation] = field(repr=False)

    @property
    def calculation(self) -> Calculation:
        """The filing's calculation. After a build that came from the cache, it is worked out when first used."""
        return self._calculate()


@collector_paused()
def build(
    folder: str | Path,
    output: str | Path = "output",
    overrides: Mapping[str, object] | None = None,
    *,
    templates: Sequence[str | Path] = (),
    formats: Collection[str] = (),
    only: Collection[str] = (),
    cache: bool | str | Path = True,
    executor: Executor | None = None,
    strict: bool = False,
) -> Build:
    """Write the filing's outputs to <output>/<state>/<filing folder>/.

    `formats` are those of --format, such as "pdf", "xlsx" and "docx". `only` names sections or exhibits, which are
    written as an extract. `cache` may be a folder to use in place of the user's cache. The PDF's parts are rendered on
    `executor`; without one, no process or thread is started. With `strict`, a filing that has a warning is not built.
    """
    only = _listed(only)
    formats = chosen_formats(_listed(formats), only)
    own = [Path(path) for path in templates]
    filing, store = load(folder, overrides), open_cache(cache)
    sources = partial(sources_digest, filing, overrides or {}, own)
    kept = _Kept(store, sources() if store else "", only)
    calculated = lru_cache(partial(calculate, filing))
    every = products(filing)
    asked = _asked_for(every, formats, as_extract=bool(only))

    files = kept.files(asked)
    if executor:
        _wake_workers(executor, [product for product in asked if product not in files])
    encoded = kept.report() or encode_report(calculated())
    report = Report.decode(encoded)
    if strict:
        refuse_warnings(filing.folder.name, report.findings)
    report = report.with_warnings(unconfirmed(filing, format_warnings(formats, filing.template_folders(own))))
    asked = [product for product in asked if report.has_manual or not product.is_manual]
    if missing := [product for product in asked if product not in files]:
        from filing_gen.render.prose.environment import Templates

        templates_found = Templates(filing.template_folders(own))
        made = make(missing, calculated(), only=only, templates=templates_found, cache=store, executor=executor)
        files |= made
        # A file that was saved meanwhile may have been read before or after.
        if store and sources() == kept.sources:
            kept.keep(made, encoded)

    files = {product: files[product] for product in asked}
    report = report.with_warnings(_too_large(filing, files, strict=strict))
    target = Path(output) / filing.settings.state / output_name(filing.folder)
    report = report.with_warnings(_shares_its_folder(filing, Path(output)))
    others = {product: kept.file(product) for product in every if product not in asked}
    written, out_of_date = deliver(target, files, others)
    return Build(report, target, written, out_of_date, calculated)


def open_cache(choice: bool | str | Path) -> Cache | None:
    """The user's cache, none, or the one in this folder."""
    if isinstance(choice, bool):
        return user_cache() if choice else None
    return Cache(Path(choice).absolute())


@dataclass(frozen=True)
class _Kept:
    """What the cache holds for one set of sources: the finished files, and the report."""

    store: Cache | None
    sources: str
    only: Collection[str]

    def report(self) -> bytes | None:
        return self.store.get(digest("report", self.sources)) if self.store else None

    def file(self, product: Product) -> bytes | None:
        return self.store.get(self._key(product)) if self.store else None

    def files(self, wanted: Sequence[Product]) -> dict[Product, bytes]:
        """Those of the wanted files that it has."""
        return {product: content for product in wanted if (content := self.file(product)) is not None}

    def keep(self, files: Mapping[Product, bytes], report: bytes) -> None:
        if self.store:
            for product, content in files.items():
                self.store.put(self._key(product), content)
            self.store.put(digest("report", self.sources), report)
            self.store.trim()

    def _key(self, product: Product) -> str:
        return digest("file", self.sources, product.name, *(self.only if product.is_extract else ()))


def _too_large(filing: Filing[FilingSettings], files: Mapping[Product, bytes], *, strict: bool) -> list[Finding]:
    warnings = unconfirmed(filing, size_warnings(files, filing.settings))
    if strict:
        refuse_warnings(filing.folder.name, warnings)
    return warnings


def _shares_its_folder(filing: Filing[FilingSettings], output: Path) -> list[Finding]:
    """Someone who names another folder for the output may well be keeping the revisions apart."""
    return unconfirmed(filing, same_name_warnings(filing)) if output == Path("output") else []


def _asked_for(every: Sequence[Product], formats: Collection[str], *, as_extract: bool) -> list[Product]:
    return [p for p in every if p.due and p.format in formats and p.is_extract == as_extract]


def _listed(names: Collection[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _wake_workers(executor: Executor, missing: Sequence[Product]) -> None:
    """If a PDF is to be made, has the workers load WeasyPrint while this process calculates."""
    if any(product.format in ("pdf", SUBMISSION) for product in missing):
        from filing_gen.render.pdf.engine import load_engine

        for _ in range(_WORKERS_TO_WAKE):
            executor.submit(load_engine)
