"""CI runs this where the wheel is installed beside OR-Tools: both must work in one process."""

from ortools.sat.python import cp_model

import fairseat
from fairseat.formats import parse
from fairseat_server.service import Settings, start

profile = fairseat.Profile.from_ballots([["Ann", "Bo"], ["Cy"]], weights=[5, 4])
with (
    start("127.0.0.1:0", parse, Settings(workers=1)) as server,
    fairseat.connect(server.address) as remote,
):
    for calls in (fairseat, remote):
        assert calls.elect(profile, 2).names == ("Ann", "Cy")
        assert calls.audit(profile, [0, 2], "priceability")["priceability"].verdict == "holds"

model = cp_model.CpModel()
model.maximize(model.new_int_var(0, 3, "x"))
assert cp_model.CpSolver().solve(model) == cp_model.OPTIMAL
