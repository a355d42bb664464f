"""Workbooks as two libraries write them, and a small one as bare XML."""

from datetime import datetime
from io import BytesIO

from tests.formats.samples import changed, zipped

SHEET = "xl/worksheets/sheet1.xml"
PARTS = {
    "xl/workbook.xml": """<workbook xmlns:r="r"><workbookPr date1904="0"/><sheets>
<sheet name="Votes" r:id="a"/><sheet name="Old" state="hidden" r:id="a"/></sheets></workbook>""",
    "xl/_rels/workbook.xml.rels": """<Relationships>
<Relationship Id="a" Type="x/worksheet" Target="worksheets/sheet1.xml"/>
<Relationship Id="b" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/>
<Relationship Id="c" Type="x/styles" Target="styles.xml"/></Relationships>""",
    "xl/sharedStrings.xml": """<sst><si><t>When</t></si>
<si><r><t>A</t></r><r><t>nn_x000D_</t></r><rPh><t>an</t></rPh></si></sst>""",
    "xl/styles.xml": """<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yy"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>""",
    SHEET: """<x:worksheet xmlns:x="x"><dimension ref="A1:XFD1048576"/><sheetData>
<row r="2"><c r="A2" t="s"><v>0</v></c><c t="s"><v>1</v></c>
<c r="C2" t="inlineStr"><is><t>Bo</t></is></c></row>
<row><c s="1"><v>46086.5</v></c><c t="b"><v>1</v></c><c><v>1.0</v></c></row>
<row r="5"><c s="1"><v>46087</v></c><c r="C5" t="str"><f>A1</f><v>x</v></c></row>
</sheetData></x:worksheet>""",
}


def with_change(old, new, part=SHEET):
    return zipped(PARTS | {part: changed(PARTS[part], old, new)})


def by_openpyxl(**sheets):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(buffer := BytesIO())
    return buffer.getvalue()


def by_xlsxwriter(rows, title=None):
    from xlsxwriter import Workbook

    with Workbook(
        buffer := BytesIO(), {"in_memory": True, "default_date_format": "d/m/yy"}
    ) as book:
        sheet = book.add_worksheet()
        if title:
            sheet.merge_range("A1:C2", title)
        for number, row in enumerate(rows, 2 if title else 0):
            sheet.write_row(number, 0, row)
    return buffer.getvalue()


def by_xlwt(rows):
    from xlwt import Workbook, easyxf

    book, dated = Workbook(), easyxf(num_format_str="d/m/yy")
    sheet = book.add_sheet("Votes")
    for number, row in enumerate(rows):
        for index, cell in enumerate(row):
            sheet.write(number, index, cell, *[dated] * isinstance(cell, datetime))
    book.save(buffer := BytesIO())
    return buffer.getvalue()


ODS = """<o:document-content xmlns:o="o" xmlns:t="t">
<style name="off"><table-properties display="false"/></style>
<t:table t:name="Old" t:style-name="off"><table-row><table-cell><p>a</p></table-cell></table-row>
</t:table><t:table t:name="Votes">
<table-row><table-cell><p>When</p></table-cell>
<table-cell><annotation><p>Chair</p></annotation><p>Ann<s/><span>Lee</span></p></table-cell>
<table-cell><p>Bo</p></table-cell><table-cell t:number-columns-repeated="16000"/></table-row>
<table-row t:number-rows-repeated="2">
<table-cell o:value-type="date" o:date-value="2026-03-05T19:00:00"/>
<table-cell t:number-columns-repeated="2" o:value-type="float" o:value="1"><p>1,00</p></table-cell>
</table-row><table-row t:number-rows-repeated="3"><table-cell/></table-row>
<table-row><table-cell o:value-type="date" o:date-value="2026-03-06"/><covered-table-cell/>
<table-cell o:value-type="boolean" o:boolean-value="true"/></table-row>
<table-row t:number-rows-repeated="1048000"><table-cell t:number-columns-repeated="1024"/>
</table-row></t:table></o:document-content>"""
