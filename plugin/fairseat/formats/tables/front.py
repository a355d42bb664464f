"""The readers of text tables and of workbooks."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from fairseat.formats.files.source import File, Source, listing, shown
from fairseat.formats.options import Planned
from fairseat.formats.tables.advice import advised
from fairseat.formats.tables.follow import follow
from fairseat.formats.tables.proposal.planning import propose
from fairseat.formats.tables.sheet import NoBallotsError, Sheet, SheetError, folded
from fairseat.formats.tables.sources.delimited import read_sheet
from fairseat.formats.tables.sources.workbooks import Workbook, open_workbook
from fairseat_api.model.errors import InputError, did_you_mean, quoted
from fairseat_api.model.plan import Role
from fairseat_api.model.profile import Profile
from fairseat_api.model.read_options import ReadOptions
from fairseat_server.garbage import no_collections


def read_text(source: Source, options: ReadOptions) -> Profile:
    sheet = cache(partial(read_sheet, source))
    with no_collections():
        if isinstance(options, Planned):
            return follow(sheet(options.plan.delimiter or "none"), options.plan)
        return advised(lambda way: _read(sheet(way.delimiter), way), options, len(source.text))


def read_workbook(file: File, source: Source, options: ReadOptions) -> Profile:
    book = open_workbook(file, source)
    sheet = cache(book.sheet)
    if isinstance(options, Planned):
        return follow(sheet(_named(source, book.names, options.plan.sheet)), options.plan)
    return advised(partial(_read_book, source, book, sheet), options, 10 * len(file.content))


def _read(sheet: Sheet, options: ReadOptions) -> Profile:
    source, sheet = sheet.source, replace(sheet, notes=[], doubts=[])
    plan, account = propose(sheet, options)
    profile = follow(sheet, plan)
    if profile.weight_scale > 1:
        sheet.notes.append(f"Weights are multiplied by {profile.weight_scale} to make them whole.")
    for column in plan.having(Role.COUNT):
        sheet.notes.append(f"Each ballot weighs its number in column {shown(column.heading)}.")
    source.account, source.left_out = account, ["the ignored columns"] if account.ignored else []
    profile.notes, profile.doubts = (*source.notes, *sheet.notes), tuple(sheet.doubts)
    profile.weighted |= account.weighted  # which suggestions need, to count the voters
    return profile


def _read_book(
    source: Source, book: Workbook, sheet: Callable[[str], Sheet], options: ReadOptions
) -> Profile:
    if options.sheet:
        name = _named(source, book.names, options.sheet)
        profile = _read(sheet(name), options)
    else:
        name, profile = _only_ballots(source, [sheet(name) for name in book.visible], options)
    if others := [quoted(other) for other in book.visible if other != name]:
        profile.notes += (f"Ignored the other sheets: {listing(others)}.",)
    return profile


def _named(source: Source, names: list[str], wanted: str) -> str:
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    by_name = by_number | {folded(name): name for name in names}
    found = wanted if wanted in names else by_name.get(folded(wanted))
    if found is None:
        cause = f"there is no sheet {quoted(wanted)}; the workbook has {_listed(names)}"
        raise source.error(cause + did_you_mean(wanted, names), field="options.sheet")
    return found


def _only_ballots(source: Source, sheets: list[Sheet], options: ReadOptions) -> tuple[str, Profile]:
    """A sheet with a fault in its ballots is not passed over for another."""
    found: dict[str, Profile | InputError] = {}
    reasons: list[InputError] = []
    for sheet in (sheet for sheet in sheets if sheet.rows):
        try:
            found[sheet.name] = _read(sheet, options)
        except NoBallotsError as error:
            reasons.append(error)
        except SheetError as error:
            found[sheet.name] = error
    if len(found) > 1:
        cause = f"{len(found)} sheets could hold the ballots; set sheet to one of "
        ideas = ({"sheet": name} for name in found)
        raise Sheet(source).error(cause + _listed(list(found)), 0, "", "sheet", *ideas)
    result = next(iter([*found.values(), *reasons]), source.error("the workbook is empty"))
    if isinstance(result, InputError):
        raise result
    return next(iter(found)), result


def _listed(names: list[str]) -> str:
    return listing(list(map(quoted, names))) or "none"
