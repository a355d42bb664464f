"""Reads an OpenDocument spreadsheet (.ods)."""

from fairseat.formats.files.source import Source
from fairseat.formats.tables.sheet import NO_VALUE, Cells, Row, Sheet
from fairseat.formats.tables.sources.package import Attributes, Handler, Package
from fairseat.formats.tables.sources.xlsx_cells import MAX_COLUMNS, shown_number
from fairseat_api.model.rows import count_rows

CONTENT = "content.xml"
_CELLS = ("table-cell", "covered-table-cell")
_SPARE_CELLS = 250_000


class Ods(Handler):
    def __init__(self, package: Package, source: Source) -> None:
        self._source, self._trimmed, self._room = source, Cells(), _SPARE_CELLS
        self._sheets: dict[str, Sheet] = {}
        self._open: dict[str, Attributes] = {}
        self._hidden: set[str | None] = set()
        self._sheet, self._number, self._width = Sheet(source), 1, 0
        self._cells: list[str] = []
        self._runs: list[str] = []
        self.visible: list[str] = []
        package.read(CONTENT, self)
        self.names = list(self._sheets)

    def sheet(self, name: str) -> Sheet:
        return self._sheets[name]

    def start(self, tag: str, attributes: Attributes) -> None:
        # Both office: and calcext: have a value-type. The second comes last, and tells of errors.
        given = self._open[tag] = {k.rpartition(":")[2]: v for k, v in attributes.items()}
        if tag == "table-properties" and given.get("display") == "false":
            self._hidden.add(self._open["style"].get("name"))
        elif tag == "table":
            name, self._number = given["name"], 1
            if name in self._sheets:
                raise ValueError
            self._sheet = self._sheets[name] = Sheet(self._source, name)
            self.visible += [] if given.get("style-name", "") in self._hidden else [name]
        elif tag in _CELLS:
            self._runs.clear()
        self.text({"p": "\n", "line-break": "\n", "s": " ", "tab": " "}.get(tag, ""))

    def text(self, text: str) -> None:
        if "p" in self._open and "annotation" not in self._open:
            self._runs.append(text)

    def end(self, tag: str, text: str) -> None:
        given = self._open.pop(tag, {})
        if tag in _CELLS:
            times = max(1, int(given.get("number-columns-repeated", 1)))
            if cell := self._cell(given):
                self._spend(self._width + times - len(self._cells) - 100, self._width + times)
                self._cells += [""] * (self._width - len(self._cells)) + [cell] * times
            self._width += times
        elif tag == "table-row":
            times = max(1, int(given.get("number-rows-repeated", 1)))
            if cells := tuple(self._cells):
                self._spend((times - 1) * len(cells), len(cells))
                self._sheet.rows += (Row(self._number + n, cells) for n in range(times))
                count_rows(len(self._sheet.rows))
            self._number, self._cells, self._width = self._number + times, [], 0

    def _spend(self, cells: int, width: int) -> None:
        """A few bytes can repeat a cell or a row any number of times."""
        self._room -= cells
        if self._room < 0 or width > MAX_COLUMNS:
            raise self._sheet.error("the sheet repeats too many cells", self._number)

    def _cell(self, given: Attributes) -> str:
        kind, text = given.get("value-type"), self._trimmed["".join(self._runs)]
        if kind == "error" or ("formula" in given and not kind and not self._runs):
            return NO_VALUE
        if kind in ("float", "percentage", "currency"):
            return shown_number(given["value"])
        if kind == "date":
            return given["date-value"].replace("T", " ").removesuffix(" 00:00:00")
        return given["boolean-value"].upper() if kind == "boolean" else text
