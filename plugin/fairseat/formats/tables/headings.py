"""What a column's heading says that it holds, and which form tool writes such headings."""

import re
from enum import Enum, auto

from fairseat.formats.tables.marks import phrases
from fairseat.formats.tables.sheet import unaccented


class Role(Enum):
    PERSON = auto()
    """Tells voters apart for certain, as an e-mail address does."""
    NAME = auto()
    SERIAL = auto()
    """Numbers the responses."""
    DETAIL = auto()
    WORD = auto()
    """A detail under a heading that could also be a candidate's name, such as Ward."""
    COUNT = auto()
    TOTAL = auto()
    CHOICES = auto()
    CANDIDATE = auto()


LISTING = (Role.CHOICES, Role.CANDIDATE)
"""The roles of columns whose cells name candidates."""


def key_of(heading: str) -> str:
    return "".join(filter(str.isalnum, unaccented(heading[:200]))) or heading[:200]


def _keys(text: str) -> frozenset[str]:
    return frozenset(map(key_of, phrases(text)))


_STAMPS = _keys(
    """timestamp, horodateur, zeitstempel, marca temporal, carimbo de data/hora, tijdstempel,
    informazioni cronologiche, sygnatura czasowa, tidsstämpel, aikaleima, časová značka"""
)
_STARTS = _keys("start time, heure de début, startzeit, hora de inicio, begintijd, ora di inizio")
SUBMITTED = _keys("submitdate, date submitted, date de soumission, datum abgeschickt")
_PAGES = _keys("lastpage, dernière page, letzte seite, startlanguage, langue de départ")
CONTESTS = _keys("question, contest, race, office, election, poll")
OTHER = _keys("other, autre, sonstiges, otro, altro, anders, outros, inne, comment")
TOTALS = _keys(
    """total, totals, grand total, sum, sums, tally, total votes, total approvals, totaux, somme,
    summe, gesamt, gesamtsumme, insgesamt, totaal, totale, totales, suma, soma, razem, summa,
    celkem, итого"""
)
_ROLES = {
    Role.PERSON: _keys(
        """voter, voter id, voter number, voter no, email, email address, your email, mail,
        username, user, user id, token, access code, participant, participant id, respondent,
        respondent id, member, member id, member number, member no, membership number, student id,
        student number, xid, adresse e-mail, adresse de messagerie, courriel, e-mail-adresse,
        nom d'utilisateur, nutzername, correo electrónico, dirección de correo electrónico,
        votant, électeur, wähler, votante, kiezer, wyborca, mitglied"""
    ),
    Role.NAME: _keys(
        """name, your name, full name, voter name, first name, last name, surname, person, nom,
        prénom, vorname, nachname, nombre, apellido, nome, naam, imię, nazwisko"""
    ),
    Role.SERIAL: _keys(
        """id, #, no, nr, number, index, row, serial, uuid, ballot, ballot id, ballot no,
        ballot number, response, response id, submission id, id de la réponse, antwort id,
        unnamed: 0, cvr number, record id"""
    ),
    Role.DETAIL: (_STAMPS | _STARTS | SUBMITTED | _PAGES)
    | _keys(
        """completion time, last modified time, end time, time, date, datetime, start date,
        end date, datestamp, date started, date last action, submitted, submitted at, created at,
        heure de fin, fertigstellungszeit, hora de finalización, datum, total points, total score,
        quiz feedback, start-sprache, tête de série, zufallsgeneratorstartwert, ipaddr, ip,
        ip address, refurl, referrer url, interviewtime, total time, precinct, district,
        polling station, wahlbezirk, wahllokal, bureau de vote, consent,
        constituency, ballot style, batch, tabulator, postcode, zip code, phone,
        group, group-id, cluster, n-comments, n-votes, n-agree, n-disagree, comment, comments,
        any comments, note, notes, remark, remarks, feedback, commentaire, commentaires,
        kommentar, bemerkung, bemerkungen, comentarios, opmerkingen, uwagi"""
    ),
    Role.WORD: _keys(
        """ward, seed, score, points, language, region, city, county, location, department,
        faculty, age, sex, gender, status, address, class, year, valid"""
    ),
    Role.COUNT: _keys(
        """count, counts, weight, weights, voters, ballots, votes, number of voters, num voters,
        number of ballots, number of votes, voter weight, vote weight, voting weight, voting power,
        stake, shares, multiplicity, frequency, anzahl, gewicht, stimmen, poids, peso, waga"""
    ),
    Role.TOTAL: TOTALS,
    Role.CHOICES: _keys(
        """choice, choices, vote, approval, approvals, approved, approves, approved candidates,
        candidates, selection, selections, selected, picks, options, projects, answer, answers,
        choix, auswahl, kandidaten, candidats"""
    ),
    Role.CANDIDATE: _keys(
        """candidate, candidate name, candidate id, approved candidate, nominee, alternative,
        option, project, project id, candidat, kandidat, candidato, kandidaat, kandydat"""
    ),
}
_ROLE_OF = {key: role for role, keys in _ROLES.items() for key in keys}
_DETAIL = re.compile(
    r"^(points|feedback|punkte|commentaires|puntos|comentarios) [-\u2013] |^(group|question) time\b"
    r"|\[(score|feedback|comment)\]$|comment\]$|[ _-](id|timestamp)$|_(at|time|date)$"
    r"|^(any |other |further |additional |your )++(comments?|feedback|remarks|suggestions)\b"
    r"|^comments? \(",
    re.IGNORECASE,
)
_ASKS_NAME = re.compile(r"\byour (full )?name\b", re.IGNORECASE)
_NUMBERED = re.compile(
    r"(choice|vote|pick|approval|selection)[0-9]{1,3}"
    r"|([0-9]{1,3}(st|nd|rd|th)|first|second|third|fourth|fifth)choice"
)


def role_of(heading: str) -> Role | None:
    if role := _ROLE_OF.get(key_of(heading)):
        return role
    if _ASKS_NAME.search(heading):
        return Role.NAME
    return Role.DETAIL if _DETAIL.search(heading) else None


def is_numbered_choice(heading: str) -> bool:
    """Whether it is one of a series such as Choice 1, Choice 2."""
    return _NUMBERED.fullmatch(key_of(heading)) is not None


def is_question(heading: str) -> bool:
    return "?" in heading


def bracketed(heading: str) -> tuple[str, str] | None:
    """The question and the candidate in a grid's heading, such as `Board [Ann]`."""
    depth = 0
    if heading.endswith("]"):
        for at in reversed(range(len(heading))):
            depth += (heading[at] == "]") - (heading[at] == "[")
            if not depth:
                # LimeSurvey may put its code first, as in `Q1[SQ001]. Board [Ann]`.
                question = re.sub(r"^\w++\[\w++\]\.? ", "", heading[:at])
                return question.strip(), heading[at + 1 : -1].strip()
    return None


def tool_of(headings: list[str]) -> str | None:
    """The form tool that exports a header like this."""
    keys = list(map(key_of, headings))
    if {"participant", "groupid", "nvotes"} <= set(keys):
        return "Polis"
    if (SUBMITTED | _PAGES).intersection(keys):
        return "LimeSurvey"
    if keys[0] == "id" and _STARTS.intersection(keys[1:2]):
        return "Microsoft Forms"
    return "Google Forms" if keys[0] in _STAMPS else None
