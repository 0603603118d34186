"""Living in a process with other packages, signals, threads and forks."""

import itertools
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest


def run(script):
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False, timeout=60
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize(
    "order", list(itertools.permutations(["polyladder", "gmpy2", "flint", "cypari2"]))
)
def test_other_copies_of_gmp(order):
    script = f"""import {", ".join(order)}
big = gmpy2.mpz(3)**9000, flint.fmpz(3)**9000, cypari2.Pari()(3)**9000
print(polyladder.pslq([int(big[0]), int(big[1]) + int(big[2])]), polyladder.climb("x - 2").top_order)"""
    assert run(script) == "[2, -1] 5"


def test_no_other_package_is_needed():
    script = """import sys, polyladder as pl
print(pl.zeta(3), repr(pl.zeta(3, digits=20)), "mpmath" in sys.modules)"""
    assert run(script) == "1.2020569031595942 Decimal('1.2020569031595942854') False"


def test_a_value_beyond_the_doubles_is_a_decimal():
    script = """import polyladder as pl
print(pl.evaluate("2*10^400"), pl.evaluate("2*10^-400"))"""
    assert run(script) == "2.00000000000000E+400 2.00000000000000E-400"


@pytest.mark.parametrize(
    "call",
    [
        "pl.polylog(5, 'exp(i)', 900000)",
        "pl.pslq([random.getrandbits(100000) for _ in range(300)])",
    ],
)
def test_ctrl_c_is_heard_and_other_threads_run(call):
    script = f"""import os, random, signal, threading, polyladder as pl
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", pl.climb("x - 2").top_order)"""
    assert run(script) == "stopped 5"


def test_fork_after_work():
    script = """import multiprocessing, polyladder as pl
pl.climb("plastic"), pl.polylog(2, 0.5)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print([c.top_order for c in pool.map(pl.climb, ["P4", "P5"])], pool.apply(pl.polylog, (1, 0.5)))"""
    assert run(script) == "[12, 9] 0.6931471805599453"


def test_a_forked_child_reads_roots():
    script = """import os, signal, polyladder as pl
root = "root(x^3 - x - 1, 1.3)"

def calls():
    pl.evaluate(root), pl.polylog(2, root), pl.identify(root, [root]), pl.findpoly(root, 3)
    pl.polylog(2, 0.5), pl.pslq([1.5, 2.5]), pl.verify(f"{root} = 1"), pl.identities([root])

calls()
if (child := os.fork()) == 0:
    signal.alarm(30)
    calls()
    os._exit(0)
print(os.waitpid(child, 0)[1])"""
    assert run(script) == "0"


@pytest.mark.parametrize(
    "call",
    [
        "pl.identify('zeta(11)*euler', weight=12)",
        "pl.pslq([random.getrandbits(100000) for _ in range(300)], tol='1e-29000')",
        "pl.salem(44, 1.3)",
        "pl.survey(['lehmer'] * 10000)",
        "pl.polylog(100, numpy.linspace(0.9, 1.1, 10**7))",
    ],
)
def test_ctrl_c_stops_the_work(call):
    script = f"""import os, random, signal, threading, time, numpy, polyladder as pl
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    for _ in range(40):
        before = time.process_time()
        time.sleep(0.5)
        if time.process_time() - before < 0.01:
            print("idle")
            break"""
    assert run(script) == "idle"


def test_fork_during_a_first_call():
    script = """import os, signal, threading, time, polyladder as pl

def first_calls():
    pl.polylog(20, "1/3 + i/7"), pl.identify("Log[2] + 1"), pl.relations("x - 2")

hung = 0
for attempt in range(60):
    # Each attempt has a process whose tables are still empty.
    if (parent := os.fork()) == 0:
        threading.Thread(target=first_calls, daemon=True).start()
        time.sleep(attempt / 20000)
        if (child := os.fork()) == 0:
            signal.alarm(10)
            first_calls()
            os._exit(0)
        os._exit(os.waitpid(child, 0)[1] != 0)
    hung += os.waitpid(parent, 0)[1] != 0
print(hung)"""
    assert run(script) == "0"


def test_the_threads_are_limited():
    script = """import os
os.environ.pop("RAYON_NUM_THREADS", None)
os.environ["OMP_NUM_THREADS"] = "5"
import polyladder as pl
pl.climb("x - 2")
started = len(os.listdir("/proc/self/task")) - 1
pl.set_threads(3)
print(started, pl.threads())"""
    assert run(script) == "5 3"


def test_any_number_of_threads_fits_in_four_gigabytes():
    script = """import os, resource
resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
os.environ.pop("RAYON_NUM_THREADS", None)
os.environ["OMP_NUM_THREADS"] = "5000"
import polyladder as pl
first = pl.climb("plastic").top_order, pl.polylog(1, 0.5)
pl.set_threads(5000)
print(*first, pl.climb("plastic").top_order)"""
    assert run(script) == "9 0.6931471805599453 9"


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("polyladder")
    done = subprocess.run([command, "verify", "1 = 2"], capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "false" in done.stdout


def test_the_notebook_runs():
    notebook = nbformat.read(Path(__file__).parents[1] / "examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("\\zeta(13)" in output.get("data", {}).get("text/latex", "") for output in outputs)
