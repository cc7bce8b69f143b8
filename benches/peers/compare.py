"""Times igusa beside PARI/GP and FLINT on one thread, and checks that all three agree.

igusa is timed as a whole process, reading and printing included. A peer is timed once it has its
input, up to its answer in decimal. Each figure is the best of three runs.
"""

import argparse
import math
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from flint import fmpz, fmpz_poly

import with_flint


@dataclass
class Workload:
    name: str
    f: fmpz_poly
    p: int
    t: int
    by_parts: bool = False
    """Whether the peers start from the squarefree parts, where that is faster for them."""
    sweep: bool = False
    """Whether the count is summed over all the primes up to p."""


Timing = tuple[float, fmpz]


GRID_DEGREES = (2, 10, 100, 1000, 10**4, 10**5)
GRID_BITS = (2, 16, 64, 256, 768, 2048, 4096)
MOST_WORK = 2 * 10**8
"""A cell is left out if its degree times the square of its bits is more, since the peers would take minutes."""


def prime_below(bound: int) -> int:
    return next(n for n in range(bound - 1, 1, -1) if fmpz(n).is_probable_prime())


def workloads(seed: int) -> list[Workload]:
    source, x = random.Random(seed), fmpz_poly([0, 1])

    def monic(degree: int, bound: int) -> fmpz_poly:
        return fmpz_poly([*(source.randrange(bound) for _ in range(degree)), 1])

    def product(count: int, factor: Callable[[], fmpz_poly]) -> fmpz_poly:
        return math.prod((factor() for _ in range(count)), start=fmpz_poly([1]))

    def clustered(p: int, digits: int) -> fmpz_poly:
        return x - sum(source.randrange(3) * p**i for i in range(digits))

    word, long, longer = 2**62 - 57, 2**256 - 189, prime_below(2**1400)
    clusters = product(100, lambda: clustered(65537, 10) ** source.randint(1, 4))
    pairs = product(160, lambda: (x - source.randrange(999983)) ** 2 - source.randrange(9) * 999983**3)
    dyadic = product(50, lambda: clustered(2, 48) ** 3 - 2**320)
    return [
        Workload("word prime", monic(4000, word) * (x - 3) ** 3, word, 16),
        Workload("high degree", monic(25000, 10**9), 10**9 + 9, 4),
        Workload("long prime", monic(250, long) * ((x - 3) ** 2 - long**4), long, 10),
        Workload("clusters", clusters, 65537, 200, by_parts=True),
        Workload("many pairs", pairs, 999983, 12),
        Workload("deep chain", (x**2 - 6) ** 2 - 5**10000, 5, 15000),
        Workload("two-adic", dyadic, 2, 1500),
        Workload("huge t", (x**2 - 6) ** 2 * (x - 2) ** 3 * (x**2 + 1), 5, 2 * 10**6, by_parts=True),
        Workload("sweep", monic(8, 1000), 10**6, 5, sweep=True),
        Workload("very long prime", monic(50, longer) * (x - 2) ** 2, longer, 6),
        Workload("consecutive roots", math.prod((x - i for i in range(1400)), start=fmpz_poly([1])), 7, 400),
        Workload("Chebyshev", fmpz_poly.chebyshev_t(960) + 1, 2, 400, by_parts=True),
        Workload("wide sweep", monic(180, 1000), 25000, 3, sweep=True),
    ]


def by_flint(work: Workload) -> Timing:
    primes = [n for n in range(work.p + 1) if fmpz(n).is_prime()] if work.sweep else []
    start = time.perf_counter()
    if work.sweep:
        total = with_flint.sweep(work.f, primes, work.t)
    else:
        total = with_flint.count(work.f, work.p, work.t, work.by_parts)
    str(total)
    return time.perf_counter() - start, total


def by_pari(work: Workload) -> Timing:
    call = f"sweep(f, {work.p}, {work.t})" if work.sweep else f"count(f, {work.p}, {work.t}, {int(work.by_parts)})"
    script = f"f = Polrev({work.f.coeffs()});\nt = getwalltime(); n = Str({call}); print(getwalltime() - t); print(n)\n"
    command = ["gp", "-q", "-f", "-s", "2G", "-D", "nbthreads=1", str(Path(__file__).with_name("with_pari.gp"))]
    milliseconds, total = subprocess.check_output(command, input=script, text=True).split()
    return int(milliseconds) / 1000, fmpz(total)


def by_igusa(work: Workload, binary: str) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "f.txt")
        path.write_text(str(work.f))
        primes = f"2..{work.p}" if work.sweep else str(work.p)
        start = time.perf_counter()
        output = subprocess.check_output([binary, "count", f"@{path}", "-p", primes, "-t", str(work.t), "--threads=1"])
        seconds = time.perf_counter() - start
    return seconds, sum((fmpz(line.split()[-1]) for line in output.decode().splitlines()), start=fmpz(0))


def race(work: Workload, binary: str, runs: int) -> tuple[float, float, float]:
    """The best times of PARI/GP, FLINT and igusa."""
    rounds = [(by_pari(work), by_flint(work), by_igusa(work, binary)) for _ in range(runs)]
    if len({total for timings in rounds for _, total in timings}) > 1:
        sys.exit(f"{work.name}: the answers differ")
    pari, flint, igusa = (min(seconds for seconds, _ in timings) for timings in zip(*rounds, strict=True))
    return pari, flint, igusa


def print_workloads(binary: str, seed: int) -> None:
    print("| Workload | PARI/GP | FLINT | igusa | Faster than the better peer |\n|---|--:|--:|--:|--:|")
    gains = []
    for work in workloads(seed):
        pari, flint, igusa = race(work, binary, 3)
        gains.append(min(pari, flint) / igusa)
        print(f"| {work.name} | {pari:.3f} s | {flint:.3f} s | {igusa:.4f} s | {gains[-1]:.1f}× |", flush=True)
    print(f"| geometric mean | | | | {math.prod(gains) ** (1 / len(gains)):.1f}× |")


def print_grid(binary: str, seed: int) -> None:
    """N_5 of a random monic polynomial. A dash is for a cell that a peer ends within 5 ms."""
    source = random.Random(seed)

    def cell(degree: int, p: int) -> str:
        if degree * p.bit_length() ** 2 > MOST_WORK * (1 if degree > 100 else 10):
            return ""
        f = fmpz_poly([*(source.randrange(p) for _ in range(degree)), 1])
        pari, flint, igusa = race(Workload(f"degree {degree} at {p}", f, p, 5), binary, 1)
        return "–" if min(pari, flint) < 0.005 else f"{min(pari, flint) / igusa:.1f}×"

    print("| Bits of p | " + " | ".join(f"degree {degree}" for degree in GRID_DEGREES) + " |")
    print("|--:" * (len(GRID_DEGREES) + 1) + "|")
    for bits in GRID_BITS:
        p = prime_below(2**bits)
        print(f"| {bits} | " + " | ".join(cell(degree, p) for degree in GRID_DEGREES) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="a release build of igusa")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--grid", action="store_true", help="time a grid of degrees and sizes of p")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    (print_grid if arguments.grid else print_workloads)(arguments.binary, arguments.seed)


if __name__ == "__main__":
    main()
