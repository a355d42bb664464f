"""Reads an old Excel workbook (.xls), through xlrd."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from io import StringIO

import xlrd

from fairseat.formats.files.source import File, Source
from fairseat.formats.tables.sheet import NO_VALUE, Cells, Row, Sheet
from fairseat.formats.tables.sources.xlsx_cells import shown_date, shown_number


class Xls:
    def __init__(self, file: File, source: Source) -> None:
        self._source, self._trimmed = source, Cells()
        with self._reading():
            self._book = xlrd.open_workbook(
                file_contents=file.content, logfile=StringIO(), ragged_rows=True
            )
        self.names: list[str] = self._book.sheet_names()
        self.visible = [sheet.name for sheet in self._book.sheets() if not sheet.visibility]

    def sheet(self, name: str) -> Sheet:
        with self._reading():
            found = self._book.sheet_by_name(name).get_rows()
            rows = (Row(n, tuple(map(self._text, cells))) for n, cells in enumerate(found, 1))
            return Sheet(self._source, name, [row for row in rows if any(row.cells)])

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                return NO_VALUE
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_NUMBER:
                return shown_number(str(cell.value).removesuffix(".0"))
            case xlrd.XL_CELL_DATE:
                epoch = datetime(1904, 1, 1) if self._book.datemode else datetime(1899, 12, 30)
                return shown_date(float(cell.value), epoch)
        return self._trimmed[
            str(cell.value).replace(NO_VALUE, "").encode(errors="replace").decode()
        ]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except Exception:  # xlrd reports damage as whatever it runs into
            cause = "this is an old .xls workbook that is damaged, or any workbook with a password"
            raise self._source.error(f"{cause}; save it as .xlsx without one") from None
