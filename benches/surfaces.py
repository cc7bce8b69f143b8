"""The share of seeded singular surfaces whose zeta function igusa proves within a time limit.

Each surface has degree at most 6, small coefficients, and a singular point at the origin. They take the
primes 2, 3, 5 and 7 in turn. With `--variables xyzw` they are threefolds.
"""

import argparse
import json
import random
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

PRIMES = (2, 3, 5, 7)
COEFFICIENTS = (1, 1, 1, -1, -1, 2, -2, 3, -3, 4, 5)
MOST_DEGREE = 6


def sparse(source: random.Random, names: str, terms: int, least: int, most: int) -> str:
    """A sum of monomials with total degrees in a range."""

    def term() -> str:
        powers = Counter(source.choices(names, k=source.randint(least, most)))
        factors = [f"{name}^{exponent}" for name, exponent in sorted(powers.items())]
        return "*".join([str(source.choice(COEFFICIENTS)), *factors])

    return "+".join(term() for _ in range(terms)).replace("+-", "-")


def surface(source: random.Random, names: str) -> tuple[str, str]:
    """A kind of surface, and one of that kind in which every variable occurs."""
    while True:
        kinds = {
            "sparse": sparse(source, names, source.randint(3, 6), 2, MOST_DEGREE),
            "square": f"({sparse(source, names, 3, 1, 3)})^2+({sparse(source, names, 2, 3, MOST_DEGREE)})",
            "product": f"({sparse(source, names, 3, 1, 3)})*({sparse(source, names, 3, 1, 3)})",
        }
        kind = source.choice(["sparse", "sparse", "square", "product"])
        if all(name in kinds[kind] for name in names):
            return kind, kinds[kind]


def status(binary: str, f: str, p: int, seconds: float) -> str:
    options = ["-p", str(p), "--time-limit", str(seconds), "--threads", "1", "--format", "json"]
    done = subprocess.run([binary, "series", f, *options], capture_output=True, text=True, check=False)
    return str(json.loads(done.stdout)["status"]) if done.stdout else f"exit status {done.returncode}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="a release build of igusa")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--variables", default="xyz", help="one letter for each variable")
    arguments = parser.parse_args()
    source = random.Random(arguments.seed)
    cases = [(*surface(source, arguments.variables), PRIMES[i % len(PRIMES)]) for i in range(arguments.count)]
    with ThreadPoolExecutor(2) as pool:
        statuses = list(pool.map(lambda case: status(arguments.binary, case[1], case[2], arguments.seconds), cases))
    for (_, f, p), found in zip(cases, statuses, strict=True):
        if found != "proved":
            print(f"{found}: {f} at {p}")
    for group in ("sparse", "square", "product", *PRIMES, "all"):
        own = [found for (kind, _, p), found in zip(cases, statuses, strict=True) if group in (kind, p, "all")]
        print(f"{group}: {own.count('proved')} of {len(own)} proved")


if __name__ == "__main__":
    main()
