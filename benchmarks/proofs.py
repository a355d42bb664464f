"""What a result costs that can be recounted with no search: `core-stable`, and proofs of PAV."""

import fairseat
from benchmarks.measuring import (
    WARSAW,
    Targets,
    peer_seqpav_on_warsaw,
    real_elections,
    require,
    timed,
)
from fairseat import Outcome, Profile
from fairseat_api import wire


def proved(profile: Profile, seats: int) -> Outcome:
    outcome = fairseat.elect(profile, seats, proof=True)
    require(fairseat.verify(profile, outcome), "the proof does not recount")
    return outcome


def main() -> bool:
    targets, sizes = Targets(), []
    for path, seats in real_elections().items():
        profile = fairseat.load(path)
        fairseat.elect(profile, seats, "av")  # merges the ballots
        _, pav = timed(fairseat.elect, profile, seats)
        outcome, seconds = timed(fairseat.elect, profile, seats, "core-stable")
        require(fairseat.verify(profile, outcome), "the certificate does not recount")
        figures = f"{seconds:.3g} s | {pav:.3g} s | {seconds / pav:.1f}x"
        is_met = seconds <= max(5 * pav, 0.1)
        targets.row(f"{path.stem}: `core-stable`, against `pav`", figures, "5x or 0.1 s", is_met)
        outcome, seconds = timed(proved, profile, seats)
        assert outcome.proof
        size = wire.encode_outcome(outcome).proof.ByteSize() / 1000
        sizes.append(f"| {path.stem} | {outcome.proof.leaves} | {size:,.1f} kB | {seconds:.2g} s |")
        if path == WARSAW:
            targets.faster("Its proof, written and recounted", seconds, peer_seqpav_on_warsaw(), 1)
    print("\n| Proof of `pav` | Leaves | Size | Written and recounted |\n| --- | --: | --: | --: |")
    print(*sizes, sep="\n")
    return targets.missed


if __name__ == "__main__":
    raise SystemExit(main())
