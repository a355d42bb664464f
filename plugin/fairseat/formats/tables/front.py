"""The readers of text tables and of workbooks."""

from fairseat.formats.files.source import Account, File, Source, listing
from fairseat.formats.tables.delimited import read_sheet
from fairseat.formats.tables.layouts import read_ballots
from fairseat.formats.tables.sheet import NoBallotsError, Sheet, folded
from fairseat.formats.tables.workbook import Workbook
from fairseat_api.model.errors import InputError, did_you_mean, quoted
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions
from fairseat_server.garbage import no_collections

Read = tuple[Sheet, Profile, Account]


def read_text(source: Source, options: ReadOptions) -> Profile:
    with no_collections():
        return _noted(source, *_read(read_sheet(source), options))


def read_workbook(file: File, source: Source, options: ReadOptions) -> Profile:
    book = Workbook(file, source)
    if options.sheet:
        read = _read(book.sheet(_named(source, book.names, options.sheet)), options)
    else:
        read = _only_ballots(source, book, options)
    sheet = read[0]
    if others := [quoted(name) for name in book.visible if name != sheet.name]:
        sheet.notes.append(f"Ignored the other sheets: {listing(others)}.")
    return _noted(source, *read)


def _read(sheet: Sheet, options: ReadOptions) -> Read:
    return sheet, *read_ballots(sheet, options)


def _noted(source: Source, sheet: Sheet, profile: Profile, account: Account) -> Profile:
    source.account = account
    if account.ignored:
        source.left_out.append("the ignored columns")
    profile.notes = (*source.notes, *sheet.notes)
    return profile


def _named(source: Source, names: list[str], wanted: str) -> str:
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    found = (by_number | {folded(name): name for name in names}).get(folded(wanted))
    if found is None:
        cause = f"there is no sheet {quoted(wanted)}; the workbook has {_listed(names)}"
        raise source.error(cause + did_you_mean(wanted, names), field="options.sheet")
    return found


def _only_ballots(source: Source, book: Workbook, options: ReadOptions) -> Read:
    """A sheet with a fault in its ballots is not passed over for another."""
    found: dict[str, Read | InputError] = {}
    reasons: list[InputError] = []
    for name in book.visible:
        sheet = book.sheet(name)
        if not sheet.rows:
            continue
        try:
            found[name] = _read(sheet, options)
        except NoBallotsError as error:
            reasons.append(error)
        except InputError as error:
            found[name] = error
    if len(found) > 1:
        cause = f"{len(found)} sheets could hold the ballots; set sheet to one of "
        raise source.error(cause + _listed(list(found)), field="options.sheet")
    result = next(iter([*found.values(), *reasons]), source.error("the workbook is empty"))
    if isinstance(result, InputError):
        raise InputError(str(result), result.field)
    return result


def _listed(names: list[str]) -> str:
    return listing(list(map(quoted, names))) or "none"
