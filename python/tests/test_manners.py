"""Threads, signals and forks. Each test has a process of its own, in which a hang or an abort is a failure."""

import os

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these use fork and signals")

#: It would take hours.
ENDLESS = 'igusa.series("x^2000000 + x + 1", "2^9689 - 1")'
#: It shares its work among the threads.
PARALLEL = 'sum(row[0] for row in igusa.counts("x^2 + 1", igusa.primes_between(3, 5000), [2]))'
#: Twice the number of primes below 5000 that are 1 mod 4.
PARALLEL_VALUE = str(2 * sum(all(n % d for d in range(2, n)) for n in range(5, 5000, 4)))


@pytest.mark.parametrize(
    "call",
    [
        'igusa.series("x^2000000 + x + 1", "2^521 - 1")',
        'igusa.count("x^2 - 1", modulus=(2**255 - 19)*(2**448 - 2**224 - 1), time_limit=1e6)',
        'igusa.run({"experiments": {"polynomial": "x^2000000 + x + 1", "primes": "2^521 - 1"}}, out="results")',
        'igusa.counts("x^50000 + x + 1", igusa.primes_between(10**12, 10**12 + 10**6), [1])',
    ],
)
def test_ctrl_c_stops_a_call_and_the_session_goes_on(python, call):
    # The timer is a Python thread, so it fires only if the call has released the GIL.
    assert python(f"""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            print({PARALLEL})
    """) == [PARALLEL_VALUE]


def test_a_short_call_does_not_wait_for_a_long_one_and_neither_does_the_exit(python):
    assert python(f"""
        import threading, time
        igusa.set_threads(1)
        threading.Thread(target=lambda: {ENDLESS}, daemon=True).start()
        time.sleep(0.2)
        print({PARALLEL})
    """) == [PARALLEL_VALUE]


def test_many_threads_at_once(python):
    assert python("""
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(8) as pool:
            print(list(pool.map(lambda t: igusa.count("x^2", 3, t), range(500))) == [3 ** (t // 2) for t in range(500)])
    """) == ["True"]


def test_fork_before_and_after_a_call(python):
    assert (
        python(f"""
        import os
        def descend(generations):
            if generations and os.fork() == 0:
                print({PARALLEL}, flush=True)
                descend(generations - 1)
                os._exit(0)
            assert not generations or os.wait()[1] == 0
            print({PARALLEL}, flush=True)
        igusa.set_threads(3)
        descend(2)
    """)
        == [PARALLEL_VALUE] * 5
    )


def test_a_fork_that_python_does_not_know_of(python):
    assert python(f"""
        import ctypes, os
        {PARALLEL}
        if ctypes.PyDLL(None).fork() == 0:
            print({PARALLEL}, flush=True)
            os._exit(0)
        assert os.wait()[1] == 0
    """) == [PARALLEL_VALUE]


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing(python, start):
    assert python(f"""
        import multiprocessing
        if __name__ == "__main__":
            questions = [("y^2 - x^3", p) for p in (2, 3, 5, 7)]
            here = [igusa.series(*question) for question in questions]
            with multiprocessing.get_context("{start}").Pool(2) as pool:
                there = pool.starmap(igusa.series, questions)
            print(there == here, str(there[3]) == str(here[3]))
    """) == ["True", "True"]


def test_deep_work_from_a_thread_with_a_small_stack(python):
    assert python("""
        import threading
        def work():
            for depth in (8, 31, 999):
                print(igusa.count("(" * depth + "x" + ")" * depth, 3, 2))
            print(igusa.count("-" * 30 + "x", 3, 2))
            print(igusa.tree("x^2 - 3^3000", 3, method="split").render().count("adds") > 0)
        threading.stack_size(128 << 10)
        threading.Thread(target=work).start()
    """) == ["1", "1", "1", "1", "True"]


def test_nothing_optional_is_imported(python):
    assert python("""
        import sys
        repr(igusa.series([-9, 0, 1], 3)), igusa.primes("x*y")._repr_latex_()
        print(sorted({"sympy", "sage", "numpy", "pandas"} & sys.modules.keys()))
    """) == ["[]"]
