"""Finds the sheets of an Excel workbook (.xlsx), and what their cells refer to."""

import posixpath
import re
from collections import defaultdict
from datetime import datetime

from fairseat.formats.files.source import Source
from fairseat.formats.tables.sheet import Sheet
from fairseat.formats.tables.sources.package import Attributes, Handler, Package
from fairseat.formats.tables.sources.xlsx_cells import Book, SheetCells, Strings

_DATE_FORMATS = {str(number) for number in (*range(14, 23), 45, 46, 47)}
_LITERALS = re.compile(r'"[^"]*+"|\[[^\]]*+\]|\\.')
_MAX_RECORDS = 200_000
_TRUE = ("1", "true")


class _Records(Handler):
    """The attributes of the wanted elements, which are given as `parent/tag`."""

    def __init__(self, package: Package, part: str, *wanted: str) -> None:
        self.found: dict[str, list[Attributes]] = defaultdict(list)
        self._wanted = wanted
        self._path = [""]
        package.read(part, self)

    def start(self, tag: str, attributes: Attributes) -> None:
        if f"{self._path[-1]}/{tag}" in self._wanted:
            self.found[tag].append({k.rpartition(":")[2]: v for k, v in attributes.items()})
            if len(self.found[tag]) > _MAX_RECORDS:
                raise ValueError
        self._path.append(tag)

    def end(self, tag: str, text: str) -> None:
        self._path.pop()

    def flag(self, tag: str, attribute: str) -> bool:
        return any(record.get(attribute) in _TRUE for record in self.found[tag])


class Xlsx:
    def __init__(self, package: Package, source: Source) -> None:
        self._source, self._package = source, package
        main = self._parts("")["officeDocument"] if "_rels/.rels" in package else {}
        path = next(iter(main.values()), "xl/workbook.xml")
        if path not in package or not path.endswith(".xml"):
            raise package.error("this is not an Excel workbook; save it as .xlsx or as CSV")
        book = _Records(package, path, "sheets/sheet", "workbook/workbookPr", "workbook/calcPr")
        parts = self._parts(path)
        sheets = [s for s in book.found["sheet"] if s.get("id") in parts["worksheet"]]
        self._sheets = {s.get("name", ""): parts["worksheet"][s["id"]] for s in sheets}
        self.names = list(self._sheets)
        self.visible = [s.get("name", "") for s in sheets if s.get("state", "visible") == "visible"]
        strings = Strings()
        for part in parts["sharedStrings"].values():
            package.read(part, strings)
        self._book = Book(
            strings.texts,
            dated={style for part in parts["styles"].values() for style in self._dated(part)},
            epoch=datetime(1904, 1, 1)
            if book.flag("workbookPr", "date1904")
            else datetime(1899, 12, 30),
            uncalculated=book.flag("calcPr", "fullCalcOnLoad"),
        )

    def sheet(self, name: str) -> Sheet:
        sheet = Sheet(self._source, name)
        self._package.read(self._sheets[name], SheetCells(sheet, self._book))
        return sheet

    def _parts(self, owner: str) -> dict[str, dict[str, str]]:
        """The paths of the parts that one refers to, by kind and id."""
        folder, name = posixpath.split(owner)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        parts: dict[str, dict[str, str]] = defaultdict(dict)
        relations = _Records(self._package, listed, "Relationships/Relationship")
        for relation in relations.found["Relationship"]:
            path = posixpath.normpath(posixpath.join("/", folder, relation.get("Target", "")))
            kind = relation.get("Type", "").rpartition("/")[2]
            if kind == "worksheet" or path[1:] in self._package:
                parts[kind][relation.get("Id", "")] = path[1:]
        return parts

    def _dated(self, part: str) -> set[str]:
        """The numbers of the styles that show a number as a date or a time."""
        styles = _Records(self._package, part, "numFmts/numFmt", "cellXfs/xf").found
        formats = _DATE_FORMATS | {
            format.get("numFmtId")
            for format in styles["numFmt"]
            if re.search("[dmyhs]", _LITERALS.sub("", format.get("formatCode", "")[:255].lower()))
        }
        return {str(i) for i, style in enumerate(styles["xf"]) if style.get("numFmtId") in formats}
