"""Streams the XML inside a workbook, within limits that its own claims cannot raise."""

from xml.parsers import expat

from fairseat.formats.files.archive import Archive
from fairseat.formats.files.source import MAX_BYTES, SIZE_LIMIT, File, refusal, shown
from fairseat_api.model.errors import InputError

_MAX_DEPTH = 64

Attributes = dict[str, str]


class Handler:
    """Is told of elements by their names without a prefix."""

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def text(self, text: str) -> None:
        """Only needed where text and elements are mixed."""

    def end(self, tag: str, text: str) -> None:
        """`text` is what stands before the end tag, since the last tag."""


class Package:
    """The parts of a workbook."""

    def __init__(self, file: File) -> None:
        self._name = file.name
        self._archive = Archive(file)
        self._paths = {name.lower(): name for name in self._archive}  # case does not count
        self._left = MAX_BYTES
        if self._archive.unpacked_size() > MAX_BYTES:
            raise self.error(f"the workbook unpacks to more than {SIZE_LIMIT}")

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._paths

    def error(self, cause: str) -> InputError:
        return refusal(self._name, cause)

    def damaged(self, part: str) -> InputError:
        return self.error(f"the workbook is damaged, in {shown(part)}")

    def read(self, part: str, handler: Handler) -> None:
        if part not in self:
            raise self.damaged(part)
        content = self._archive.unpack(self._paths[part.lower()]).content
        self._left -= len(content)  # many sheets could name the same part
        if self._left < 0:
            raise self.error(f"the workbook unpacks to more than {SIZE_LIMIT}")
        try:
            self._parser(part, handler).Parse(content, True)
        except InputError:
            raise
        except (expat.ExpatError, LookupError, ValueError):
            raise self.damaged(part) from None

    def _parser(self, part: str, handler: Handler) -> expat.XMLParserType:
        texts: list[str] = []
        open_tags: list[str] = []

        def start(name: str, attributes: Attributes) -> None:
            open_tags.append(name.rpartition(":")[2])
            if len(open_tags) > _MAX_DEPTH:
                raise self.damaged(part)
            texts.clear()
            handler.start(open_tags[-1], attributes)

        def end(name: str) -> None:
            handler.end(open_tags.pop(), "".join(texts))
            texts.clear()

        def text(run: str) -> None:
            texts.append(run)
            handler.text(run)

        def refuse_entities(*declaration: object) -> None:
            raise self.error(f"{shown(part)} declares XML entities, which no spreadsheet does")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = refuse_entities
        return parser
