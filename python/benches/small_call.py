"""The cost of a small call above its computation: ``python python/benches/small_call.py``.

The computation is the time that igusa's threads spend in the library during the same call. All the rest is cost:
checking the arguments, reading the text, handing the work over and back, and making the answer.
"""

import statistics
import time
from collections.abc import Callable

import igusa
from igusa._native import seconds_computing

CALLS = 5000
#: After this pause the threads are asleep, as they are between the calls of a user's own loop.
PAUSE_SECONDS = 0.0005
MICROSECONDS = 1e6

CASES: dict[str, Callable[[], object]] = {
    'count("x^2 - 9", 3, 10)': lambda: igusa.count("x^2 - 9", 3, 10),
    "count([-9, 0, 1], 3, 10)": lambda: igusa.count([-9, 0, 1], 3, 10),
    'count("x^3 - x", modulus=120)': lambda: igusa.count("x^3 - x", modulus=120),
    'roots("x^2 - 9", 3, 5)': lambda: igusa.roots("x^2 - 9", 3, 5),
    'series("x^2 - 9", 3)': lambda: igusa.series("x^2 - 9", 3),
    'series("y^2 - x^3", 5)': lambda: igusa.series("y^2 - x^3", 5),
}


def work_in_python(seconds: float) -> None:
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        pass


def measure(call: Callable[[], object], pause: float) -> tuple[float, float]:
    """The medians of the computation and of the cost above it, in microseconds."""
    computations, costs = [], []
    for _ in range(CALLS):
        work_in_python(pause)
        computed, start = seconds_computing(), time.perf_counter()
        call()
        whole, computation = time.perf_counter() - start, seconds_computing() - computed
        computations.append(computation)
        costs.append(whole - computation)
    return MICROSECONDS * statistics.median(computations), MICROSECONDS * statistics.median(costs)


def main() -> None:
    print("| Call | Computation, µs | Cost above it, µs | The cost after a pause, µs |\n|---|--:|--:|--:|")
    for name, call in CASES.items():
        (computation, cost), (_, after_pause) = measure(call, 0), measure(call, PAUSE_SECONDS)
        print(f"| `{name}` | {computation:.0f} | {cost:.0f} | {after_pause:.0f} |")


if __name__ == "__main__":
    main()
