"""`--save`: keeps a result as a record, which `fairseat verify` rechecks."""

from typing import Annotated

from typer import Option

from fairseat import saving
from fairseat.cli.options.ballot_file import Reader
from fairseat_api import InputError, Outcome, Profile, Report, TieBreak
from fairseat_api.model.errors import quoted

Save = Annotated[
    str | None,
    Option(metavar="FILE", help="Also save a JSON record, which `fairseat verify` rechecks."),
]


class Recorder:
    """The record that a command was asked for, if any. Its place is checked before the count."""

    def __init__(self, save: str | None, file: str, reader: Reader) -> None:
        self._file, self._reader = file, reader
        self._path = None if save is None else saving.target(save, "save")
        for other in (file, reader.weights):
            if self._path and other and saving.holds(self._path, other):
                raise InputError(f"the record would replace {quoted(other)}", "save")

    def save(
        self,
        profile: Profile,
        report: Report,
        outcome: Outcome | None = None,
        tie_break: TieBreak = TieBreak.FIRST,
        tie_seed: int | None = None,
        max_committees: int = 1,
    ) -> None:
        if self._path is None:
            return
        from fairseat import records

        source = records.Source.of(self._file, self._reader.options(), self._reader.weights)
        choices = tie_break, tie_seed, max_committees
        election = None if outcome is None else records.Election(outcome, *choices)
        records.save(records.record_of(profile, source, report, election), self._path)
