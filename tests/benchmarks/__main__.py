"""Measure casekit against its goals, as a Markdown table. docs/benchmarks.md describes each row."""

import argparse
import compileall
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import cases
from tests.benchmarks.measure import measure
from tests.benchmarks.peers import PEERS

PROJECT = Path(__file__).resolve().parents[2]
FLOOR = "import sys, pydantic, scipy.special, yaml; yaml.load(open(sys.argv[1], 'rb'), yaml.CSafeLoader)"


def row(work, cost, beside, goal, met):
    print(f"| {work} | {cost} | {beside} | {goal} | {'yes' if met else '**no**'} |", flush=True)


class Bench:
    def __init__(self, folder):
        self.folder = folder

    def casekit(self, command, text, *rest):
        (self.folder / "bench.case.yaml").write_text(text)
        return self.run(command, "bench.case.yaml", *rest)

    def run(self, *arguments):
        return measure([sys.executable, "-m", "casekit", *map(str, arguments)], self.folder)

    def against_floor(self, size, times):
        cost = self.casekit("check", cases.tree(size))
        floor = measure([sys.executable, "-c", FLOOR, "bench.case.yaml"], self.folder)
        ratio = cost.seconds / floor.seconds
        row(f"`check`, {size:,} claims", cost, f"{ratio:.2f} × the floor ({floor})", f"{times} ×", ratio <= times)
        return cost

    def scaling(self, work, cost, smaller, times):
        ratios = cost.seconds / smaller.seconds, cost.megabytes / smaller.megabytes
        beside = "{:.1f} × the time and {:.1f} × the memory of a tenth the size".format(*ratios)
        row(work, cost, beside, f"{times} ×", max(ratios) <= times)

    def within(self, work, cost, seconds):
        row(work, cost, "", f"{seconds} s", cost.seconds < seconds)

    def against_peers(self, programs, check, report):
        for name, write in PEERS.items():
            (folder := self.folder / name).mkdir()
            works = (("`check`", check, 1), ("HTML report", report, 5))
            for (work, cost, times), command in zip(works, write(folder, 10_000), strict=True):
                if command:
                    peer = measure([programs / command[0], *command[1:]], folder)
                    beside = f"{'over ' * peer.capped}{peer.seconds / cost.seconds:.1f} × as fast as {name} ({peer})"
                    row(f"{work}, 10,000 claims", cost, beside, f"{times} ×", peer.seconds > times * cost.seconds)
            shutil.rmtree(folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", type=Path, help="the bin folder of an environment that has the other tools")
    peers = parser.parse_args().peers
    compileall.compile_dir(PROJECT / "casekit", quiet=1)  # as pip does when it installs a wheel
    print("| Work | CPU time, peak memory | Beside | Goal | Met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch))
        bench.against_floor(20, 1.5)
        check = bench.against_floor(10_000, 2)
        bench.scaling("`check`, 100,000 claims", bench.casekit("check", cases.tree(100_000)), check, 12)
        bench.within("`check`, a `series` of 100 tested parts", bench.casekit("check", cases.series(100)), 2)
        bench.within("`check`, nested 10 deep", bench.casekit("check", cases.nested(10)), 2)
        (bench.folder / "log.csv").write_text(cases.log(1_000_000))
        bench.within("`check`, a CSV of 1,000,000 rows", bench.casekit("check", cases.reads_log("log.csv")), 3)
        bench.within("`challenge`, 50 claims", bench.casekit("challenge", cases.tree(50)), 2)
        bench.within("`challenge`, a `series` of 49 tested parts", bench.casekit("challenge", cases.series(49)), 2)
        flagship = PROJECT / "examples/reactor-protection/protection.case.yaml"
        bench.within("`challenge`, `reactor-protection`", bench.run("challenge", flagship), 2)
        smaller, larger = (bench.casekit("challenge", cases.tree(size)) for size in (1000, 10_000))
        bench.scaling("`challenge`, 10,000 claims", larger, smaller, 15)
        for example in ("possibly-perfect/trip", "reactor-protection/protection"):
            cost = bench.run("report", PROJECT / f"examples/{example}.case.yaml", "-o", "report.pdf")
            bench.within(f"PDF report, `{example.partition('/')[0]}`", cost, 5)
        report = bench.casekit("report", cases.tree(10_000), "-o", "report.html")
        if peers:
            bench.against_peers(peers.resolve(), check, report)
        else:
            bench.within("HTML report, 10,000 claims", report, 14)


main()
