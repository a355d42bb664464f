"""Draws the rows that `benchmarks.suite --json` saved: python -m benchmarks.chart ROWS PICTURE"""

import json
import sys
from pathlib import Path

from matplotlib.figure import Figure


def main(source: str, target: str) -> None:
    rows = sorted(json.loads(Path(source).read_text()), key=lambda row: row["ratio"])
    ratios = [row["ratio"] for row in rows]
    figure = Figure(figsize=(8, 7), layout="constrained")
    axes = figure.subplots()
    colours = ["#2a6f97" if ratio >= 1 else "#c8553d" for ratio in ratios]
    bars = axes.barh([row["rule"] for row in rows], [r - 1 for r in ratios], left=1, color=colours)
    axes.bar_label(bars, [f"{r:,.0f}x" if r >= 10 else f"{r:.1f}x" for r in ratios], padding=3)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_xscale("log")
    axes.set_xlim(min(ratios) / 4, max(ratios) * 5)
    axes.set_xlabel("abcvoting's time over Fairseat's, on the elections that both finished")
    axes.margins(y=0.01)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(target, dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
