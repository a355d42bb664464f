"""The page in headless Chromium."""

import pytest

import fairseat
from tests.report.pages import CLUB, HOSTILE, SHOWN, hostile, page_of
from tests.shared import data

PHONE, DESKTOP = 320, 1280


def club():
    return page_of(fairseat.load(CLUB), 5)


def club_with_terms():
    board = fairseat.load_terms(CLUB.with_name("board.toml"))
    profile = fairseat.load(CLUB, candidates=board.candidates)
    return page_of(profile, 5, terms=board.terms, substitutes=2)


def warsaw():
    return page_of(fairseat.load(data("pabulib/Poland_Warszawa_2026.pb")), 20)


def hostile_budget():
    profile = hostile().with_money(range(1, 9), 12)
    funding = fairseat.fund(profile)
    return fairseat.to_html(profile, funding, fairseat.audit_funding(profile, funding.funded))


def hostile_rounds():
    profile = hostile()
    return fairseat.to_html(profile, fairseat.elect(profile, 4, "seqphragmen"), title=HOSTILE[0])


def hostile_audit():
    return page_of(hostile(), 4, "av", "all")


def hostile_comparison():
    rules = ["av", "sav", "pav", "cc", "seqpav", "revseqpav", "seqphragmen", "equal-shares", "eph"]
    return fairseat.to_html(hostile(), fairseat.compare(hostile(), 4, rules))


def show(tab, folder, page, width):
    path = folder / "page.html"
    path.write_text(page, "utf-8")
    tab.open(path, width)
    tab.value("document.querySelectorAll('details').forEach(part => part.open = true); 0")
    return path


@pytest.mark.parametrize(
    "make",
    [
        club,
        club_with_terms,
        warsaw,
        hostile_budget,
        hostile_rounds,
        hostile_audit,
        hostile_comparison,
    ],
)
def test_a_page_asks_for_nothing_and_fits_the_screen(make, tab, tmp_path):
    page = make()
    assert len(page.encode()) < 200_000
    for width in (PHONE, DESKTOP):
        path = show(tab, tmp_path, page, width)
        assert (tab.requests, tab.complaints) == ([path.as_uri()], [])
        assert tab.value("document.documentElement.scrollWidth") == width


@pytest.mark.parametrize(
    "make", [hostile_budget, hostile_rounds, hostile_audit, hostile_comparison]
)
def test_names_stay_text(make, tab, tmp_path):
    show(tab, tmp_path, make(), DESKTOP)
    assert tab.value("document.querySelectorAll('script, img').length") == 0
    assert tab.value("'hit' in window") is False
    said = tab.value("document.documentElement.textContent")
    assert all(name in said for name in SHOWN)
    assert not {"\x1b", "\u202e"} & set(said)


def test_a_club_prints_on_a_few_sheets(tab, tmp_path):
    show(tab, tmp_path, club(), DESKTOP)
    assert 2 <= tab.printed().count(b"/Type /Page\n") <= 4
