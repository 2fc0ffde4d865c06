"""The account of all a filing's tables, as `check --verbose` and the review page give it."""

from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.other_filings import manual_keys
from filing_gen.inputs.own_files import own_tables, read_own_table
from filing_gen.inputs.tables.statement import TableAccount


def table_accounts(filing: Filing[FilingSettings]) -> list[TableAccount]:
    """What a calculated filing made of each table: those that it rests on, then those that it only prints."""
    accounts = filing.files.accounts
    printed = sorted(own_tables(filing.settings) - accounts.keys())
    return [*accounts.values(), *_of_manuals(filing), *(_of_a_printed_table(filing, name) for name in printed)]


def unread_tables(filing: Filing[FilingSettings]) -> list[str]:
    """The files and sheets of a calculated filing from which nothing was read."""
    files = filing.files
    read = {files.places[name][0] for name in files.asked & files.places.keys()}
    return list(dict.fromkeys(str(place) for place, *_ in files.places.values() if place not in read))


def _of_manuals(filing: Filing[FilingSettings]) -> list[TableAccount]:
    if not manual_keys(filing.written):
        return []
    from filing_gen.rating.in_filing import manual_accounts

    return manual_accounts(filing)


def _of_a_printed_table(filing: Filing[FilingSettings], name: str) -> TableAccount:
    """A table of the user's own page, which prints every row and column."""
    table = read_own_table(filing, name)
    rows = sum(number >= table.rows[0].line for number, _ in table.header.grid.lines)
    return TableAccount(name, table.file, rows, (), table.columns, ())
