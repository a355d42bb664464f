"""What a body has agreed for its count: the election file, and terms given as options."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from typer import Context, Option

from fairseat.cli.options import common, naming
from fairseat.cli.options.ballot_file import Reader
from fairseat.cli.views import terminal
from fairseat_api import Group, InputError, Outcome, Profile, Report, Terms
from fairseat_api.model.errors import quoted
from fairseat_api.model.terms import checked_terms

if TYPE_CHECKING:
    from fairseat.formats import ElectionFile

T = TypeVar("T")

_GROUP = re.compile(r"(.+?):(?=-?[0-9])([0-9]{0,9})(-?)([0-9]{0,9}):(.+)", re.DOTALL)

TermsFile = Annotated[
    str | None,
    Option(metavar="FILE", help="The election file, with the seats, rule, candidates and terms."),
]
Withdrawn = Annotated[
    list[str] | None, Option(metavar="LIST", help="Strike these candidates from every ballot.")
]
Seated = Annotated[
    list[str] | None, Option(metavar="LIST", help="Members already, among the seats.")
]
MaxApprovals = Annotated[int | None, Option(metavar="N", help="A ballot with more marks is void.")]
MinSupport = Annotated[
    str | None, Option(metavar="N|P%", help="Strike the candidates who have fewer approvals.")
]
Groups = Annotated[
    list[str] | None,
    Option(
        metavar="NAME:LEAST-MOST:LIST",
        help="How many of some candidates win, as in Acme:0-1:Ann,Bo. May be repeated.",
    ),
]


class Agreement:
    """Options add to the file's lists and overrule its other settings, and the result says so."""

    heading = "Terms"

    def __init__(
        self,
        context: Context,
        terms: TermsFile = None,
        withdrawn: Withdrawn = None,
        seated: Seated = None,
        max_approvals: MaxApprovals = None,
        min_support: MinSupport = None,
        group: Groups = None,
        by: common.Naming = None,
    ) -> None:
        self._context, self._by = context, by
        self._withdrawn, self._seated, self._groups = withdrawn, seated, group or []
        self._limits = {"max_approvals": max_approvals, "min_support": min_support}
        self.file: ElectionFile | None = None
        if terms is not None:
            from fairseat.formats.election_file import load_terms

            self.file = load_terms(terms)

    def profile(self, reader: Reader, ballots: str) -> Profile:
        reader.roll = self.file.candidates if self.file else ()
        return reader.profile(ballots)

    def setting(self, name: str, option: T) -> Any:
        """The file's setting of that name, unless the option was given."""
        source = self._context.get_parameter_source(name)
        is_given = source is not None and source.name != "DEFAULT"
        return option if is_given else getattr(self.file, name, None) or option

    def seats(self, option: int | None) -> int:
        seats: int | None = self.setting("seats", option)
        if seats is None:
            raise InputError("say how many to elect, here or in an election file", "seats")
        return seats

    def find(self, profile: Profile, listed: list[str] | None, field: str) -> list[int]:
        return naming.find(listed or (), profile.candidates, self._by, field)

    def ties(self, profile: Profile) -> dict[str, Any]:
        """The keywords that set the tie order."""
        given = self._context.params
        ties = {name: given[name] for name in ("tie_seed", "tie_lot")}
        ties["tie_order"] = self.find(profile, given["tie_order"], "tie_order") or None
        if self.file and all(way is None for way in ties.values()):
            ties["tie_lot"] = self.file.tie_lot
        return ties

    def terms(self, profile: Profile) -> Terms[int] | None:
        own = (self.file.terms if self.file else Terms[str]()).by_index(profile)
        withdrawn = self.find(profile, self._withdrawn, "withdrawn")
        seated = [c for c in own.seated if c not in withdrawn]
        seated += self.find(profile, self._seated, "seated")
        limits: dict[str, Any] = {k: v for k, v in self._limits.items() if v is not None}
        terms = replace(
            own,
            withdrawn=[*{*own.withdrawn, *withdrawn}],
            seated=[*dict.fromkeys(seated)],
            groups=[*own.groups, *(self._group(profile, text) for text in self._groups)],
            **limits,
        )
        return checked_terms(profile, terms)

    def departures(self, profile: Profile, result: Outcome | Report) -> list[str]:
        """Say after the result how it departs from the election file."""
        found = self.file.departures(profile, result) if self.file else []
        terminal.postscripts.extend(("Note", departure) for departure in found)
        return found

    def _group(self, profile: Profile, text: str) -> Group[int]:
        if not (match := _GROUP.fullmatch(text)):
            cause = (
                f"expected a name, limits and members, as in Acme:0-1:Ann,Bo, not {quoted(text)}"
            )
            raise InputError(cause, "group")
        name, least, dash, most, members = match.groups()
        most = most if dash else least
        found = self.find(profile, [members], "group")
        return Group(name, found, int(least or 0), int(most) if most else None)
