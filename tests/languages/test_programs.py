"""Every language prints the committee and the witness of the embedded call."""

import base64
import json
import os
import subprocess

import pytest

import fairseat
from tests.cli.running import TOWN
from tests.deploy.serving import TOKEN
from tests.shared import ROOT, data

# The first test of a language downloads its libraries and compiles them.
pytestmark = pytest.mark.timeout(600)

TOWN_BY_AV = """\
committee: Amara, Bruno, Chen, Dalia, Emil
proven: true
ejr: violated
witness: 48 voters approve Farah, Goran; they deserve 1 and have 0
ballots: 1 2
"""


def call(command, *arguments, input=None, **variables):
    return subprocess.run(
        [*command, *map(str, arguments)],
        input=input,
        env=os.environ | variables,
        capture_output=True,
        encoding="utf-8",
        timeout=60,
    )


def embedded(file, seats, rule):
    """What a program should print."""
    profile = fairseat.load(file)
    outcome = fairseat.elect(profile, seats, rule)
    finding = fairseat.audit(profile, outcome.committee, axioms=["ejr"])["ejr"]
    text = f"committee: {', '.join(outcome.names)}\nproven: true\nejr: {finding.verdict}\n"
    if witness := finding.witness:
        names = ", ".join(profile.candidates[index] for index in witness.candidates)
        text += (
            f"witness: {witness.weight} voters approve {names};"
            f" they deserve {witness.deserves} and have {witness.has}\n"
            f"ballots: {' '.join(map(str, witness.ballots))}\n"
        )
    return text


@pytest.fixture(params=["python", "go", "node", "java"])
def program(request, built):
    return built(request.param)


def test_the_page_shows_the_embedded_answer():
    assert embedded(TOWN, 5, "av") == TOWN_BY_AV
    assert TOWN_BY_AV in (ROOT / "docs" / "languages.md").read_text("utf-8")


def test_a_violation_comes_with_its_witness(program, server):
    result = call(program, server, TOWN, 5, "av")
    assert (result.returncode, result.stdout, result.stderr) == (0, TOWN_BY_AV, "")


def test_a_real_election(program, server):
    file = data("preflib/00026-00000001.cat")
    printed = call(program, server, file, 6, "pav").stdout
    assert printed == embedded(file, 6, "pav")
    assert printed.endswith("ejr: holds\n")


def test_names_beyond_ascii_and_a_weight_that_no_double_holds(program, server, tmp_path):
    many = 2**62 + 1
    file = tmp_path / "large.cat"
    text = TOWN.read_text("utf-8").replace("Farah", "Żaneta 李")
    text = text.replace("38:", f"{38 + many}:").replace("30:", f"{30 + many}:")
    file.write_text(text.replace("VOTERS: 120", f"VOTERS: {120 + 2 * many}"), "utf-8")
    printed = call(program, server, file, 5, "av", LC_ALL="C").stdout
    assert printed == embedded(file, 5, "av")
    assert f"witness: {48 + many} voters approve Żaneta 李" in printed


def test_a_refusal_is_one_line(program, server):
    with pytest.raises(fairseat.InputError) as refusal:
        fairseat.elect(fairseat.load(TOWN), 10, "av")
    result = call(program, server, TOWN, 10, "av")
    assert (result.returncode, result.stdout) == (1, "")
    [line] = result.stderr.splitlines()
    assert str(refusal.value) in line


def test_tls_and_a_token(program, guarded):
    address, certificate = guarded
    right, wrong = (
        call(
            program,
            *(address, TOWN, 5, "av"),
            FAIRSEAT_CLIENT_TLS_CA=certificate,
            FAIRSEAT_CLIENT_TOKEN=token,
        )
        for token in (TOKEN, TOKEN.upper())
    )
    assert (right.stdout, right.stderr) == (TOWN_BY_AV, "")
    assert (wrong.returncode, wrong.stdout) == (1, "")
    assert "unauthenticated" in wrong.stderr.lower()


def test_grpcurl_needs_only_reflection(built, guarded):
    address, certificate = guarded
    command = [*built("grpcurl"), "-cacert", certificate, "-H", f"authorization: Bearer {TOKEN}"]

    def rpc(method, **request):
        target = address, f"fairseat.v1.CommitteeService/{method}"
        result = call(command, "-emit-defaults", "-d", "@", *target, input=json.dumps(request))
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    content = base64.b64encode(TOWN.read_bytes()).decode()
    profile = rpc("ParseProfile", content=content, name=TOWN.name)["profile"]
    [committee] = rpc("Elect", profile=profile, seats=5, rule={"id": "av"})["outcome"]["committees"]
    report = rpc("Audit", profile=profile, committee=committee, axioms=[{"id": "ejr"}])["report"]

    witness = report["findings"][0]["witness"]
    assert committee["names"] == ["Amara", "Bruno", "Chen", "Dalia", "Emil"]
    assert witness["candidates"]["names"] == ["Farah", "Goran"]
    assert [witness[key] for key in ("ballots", "weight", "deserves", "has")] == [
        [1, 2],
        "48",
        1,
        0,
    ]
