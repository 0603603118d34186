"""A survey on a Dask cluster of processes on the loopback address, whose worker and driver are killed."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import polyladder as pl
import pytest

DRIVER = """import sys, polyladder as pl
from distributed import Client
with Client(sys.argv[1]) as client:
    rows = pl.survey(open(sys.argv[2]).read().splitlines(), client.get_executor(), sys.argv[3])
print(*(row.top_order for row in rows))"""


def records(folder):
    """Each finished field, with what would change if it were written again."""
    paths = (folder / "fields").glob("*.json")
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}


def wait_for(count, folder):
    deadline = time.monotonic() + 120
    while len(records(folder)) < count:
        assert time.monotonic() < deadline
        time.sleep(0.002)


def contents(folder):
    paths = (path for path in folder.rglob("*.*") if not path.name.startswith(".unfinished"))
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_no_finished_field_is_lost_or_done_again(tmp_path):
    from distributed import LocalCluster

    fields = [str(number) for number in pl.salem(12, 1.55)]
    listing, out = tmp_path / "fields.txt", tmp_path / "out"
    listing.write_text("\n".join(fields))
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster:
        command = [sys.executable, "-c", DRIVER, cluster.scheduler_address, listing, out]
        with subprocess.Popen(command) as driver:
            wait_for(3, out)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
            first = records(out)
            wait_for(len(first) + 3, out)
            driver.kill()
        second = records(out)
        assert len(second) < len(fields) and not (out / "survey.json").exists()
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300)
    assert first.items() <= second.items() <= records(out).items()

    survey = [sys.executable, "-m", "polyladder", "survey", listing, "--out", tmp_path / "command"]
    subprocess.run(survey, capture_output=True, check=True)
    assert contents(out) == contents(tmp_path / "command")
    assert done.stdout.split() == [str(row.top_order) for row in pl.survey(fields, out=out)]


def test_a_pool_of_processes():
    fields = ["golden", "x^2 + 1", "plastic"]
    with ProcessPoolExecutor(2) as pool:
        assert pl.survey(fields, pool) == pl.survey(fields)


def test_the_table_replaces_neither_the_list_nor_a_read_only_file(tmp_path):
    listing, content = tmp_path / "survey.csv", "polynomial\ngolden\n"
    listing.write_text(content)
    with pytest.raises(ValueError, match="it is the input"):
        pl.survey(listing, out=tmp_path)
    listing.chmod(0o444)
    with pytest.raises(ValueError, match="read-only"):
        pl.survey(["golden"], out=tmp_path)
    assert list(tmp_path.iterdir()) == [listing] and listing.read_text() == content
