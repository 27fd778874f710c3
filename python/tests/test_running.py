"""Ctrl-C, progress, threads, checkpoints, pickles and forks."""

import concurrent.futures
import functools
import multiprocessing
import os
import pickle
import select
import signal
import subprocess
import sys

import networkx as nx
import pytest
from jupyter_client import KernelManager

import evenhue
from evenhue import cycle, path

pytestmark = pytest.mark.filterwarnings("ignore:.*takes about")

# Each takes hours at least.
ENDLESS = {
    "count": "count(dense, path(12), method='search', force=True)",
    "census": "census(dense, 8, samples=10**13, epsilon=1e-6, force=True)",
    "find": "find(larger, nx.complete_bipartite_graph(8, 8), induced=True)",
    "planning": "count(dense, cycle(12), lightest=True, force=True)",
    "sample": "sample(larger, cycle(16), 1, induced=True)",
    "list": "sum(1 for _ in list_copies(dense, path(12)))",
}
PRELUDE = """
import networkx as nx
from evenhue import *
dense = Graph([(u, v, 1) for u, v in nx.gnp_random_graph(150, 0.5, seed=1).edges])
larger = nx.gnp_random_graph(900, 0.4, seed=1)
"""


@pytest.mark.parametrize("question", ENDLESS)
def test_ctrl_c_ends_a_call_and_its_work_and_the_interpreter_goes_on(question):
    script = f"""{PRELUDE}
import os, signal, threading, time
threads = set(os.listdir("/proc/self/task"))
signal.signal(signal.SIGINT, signal.default_int_handler)
# The timer can fire only if the call lets go of the GIL.
threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {ENDLESS[question]}
except KeyboardInterrupt:
    print(count(dense, path(1)).estimate)
while set(os.listdir("/proc/self/task")) - threads:
    time.sleep(0.01)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.returncode, done.stdout) == (0, b"150\n"), done.stderr


def test_ctrl_c_ends_the_command(write_edges):
    graph = write_edges(nx.gnp_random_graph(150, 0.5, seed=1).edges)
    arguments = ["count", graph, "--path", "12", "--method", "search", "--force"]
    with subprocess.Popen(
        [sys.executable, "-m", "evenhue", *arguments],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert b"150 vertices" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == -signal.SIGINT
        finally:
            process.kill()


def test_a_sample_keeps_a_checkpoint(club, tmp_path):
    drawn = evenhue.sample(club, cycle(6), 20, checkpoint=tmp_path / "saved")
    with pytest.warns(evenhue.Notice, match="resuming after 20 copies"):
        assert evenhue.sample(club, cycle(6), 20, checkpoint=tmp_path / "saved") == drawn


def test_an_interrupted_count_resumes_from_its_checkpoint(tmp_path):
    def interrupt(progress):
        if progress.done:
            raise KeyboardInterrupt

    graph, checkpoint = nx.gnm_random_graph(300, 3000, seed=2), tmp_path / "saved"
    options = {"colorings": 10**8, "checkpoint": checkpoint, "progress": interrupt}
    with pytest.raises(KeyboardInterrupt):
        evenhue.count(graph, path(7), **options)
    with (
        pytest.raises(KeyboardInterrupt),
        pytest.warns(evenhue.Notice, match="resuming after [1-9]"),
    ):
        evenhue.count(graph, path(7), **options)


SLOW_COUNT = """
import networkx as nx, evenhue
evenhue.count(nx.gnm_random_graph(300, 3000, seed=2), evenhue.path(7), colorings=10**7)
"""


def test_a_terminal_gets_a_bar_that_ctrl_c_wipes():
    reader, terminal = os.openpty()

    def take_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.login_tty(terminal)

    def read_until(text, screen):
        while text not in screen:
            assert select.select([reader], [], [], 60)[0], screen
            screen += os.read(reader, 4096)
        return screen

    with subprocess.Popen([sys.executable, "-c", SLOW_COUNT], preexec_fn=take_terminal) as process:
        try:
            screen = read_until(b"so far", b"")
            os.write(reader, b"\x03")
            screen = read_until(b"KeyboardInterrupt", screen).replace(b"^C", b"")
        finally:
            process.kill()
            os.close(reader)
            os.close(terminal)
    *_, bar, blank, rest = screen.split(b"Traceback")[0].split(b"\r")
    assert b"%" in bar and blank == b" " * len(bar) and rest == b""


def test_a_notebook_gets_one_display_that_is_updated_and_wiped(tmp_path):
    manager = KernelManager(transport="ipc", connection_file=str(tmp_path / "kernel.json"))
    manager.start_kernel()
    try:
        client, shown = manager.client(), []
        client.start_channels()
        client.wait_for_ready(60)
        client.execute(SLOW_COUNT)
        while (message := client.get_iopub_msg(timeout=60))["msg_type"] != "error":
            if message["msg_type"].endswith("display_data"):
                shown.append((message["msg_type"], message["content"]["data"]["text/plain"]))
                if sum("so far" in line for _, line in shown) == 2 and "so far" in shown[-1][1]:
                    manager.interrupt_kernel()
        client.stop_channels()
    finally:
        manager.shutdown_kernel(now=True)
    assert message["content"]["ename"] == "KeyboardInterrupt"
    assert [kind for kind, _ in shown].count("display_data") == 1 and shown[-1][1] == ""


def test_a_list_is_lazy_and_can_be_closed():
    listing = evenhue.list(nx.complete_graph(200), path(4), limit=10**6)
    assert len({*next(listing).vertices}) == 4
    listing.close()
    assert list(listing) == []
    assert len(list(evenhue.list(nx.complete_graph(9), path(5), limit=7000))) == 7000


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_other_processes_give_the_same_answers(club, method):
    graph, family = evenhue.Graph(club), evenhue.Family.perfect(30, 4)
    calls = [
        functools.partial(evenhue.find, graph, cycle(6), threads=2),
        functools.partial(evenhue.count, graph, path(5), colorings=200, threads=2, per_vertex=True),
        functools.partial(evenhue.census, graph, 4, per_vertex=True),
        functools.partial(family.c_source),
    ]
    here = [call() for call in calls]
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert [pool.apply_async(call).get(60) for call in calls] == here


def test_threads_may_share_a_graph(club):
    graph = evenhue.Graph(club)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        counts = pool.map(lambda k: evenhue.count(graph, cycle(k)).estimate, [3, 4, 5, 6] * 3)
    assert list(counts) == [45, 154, 374, 969] * 3


def test_a_pickled_match_keeps_its_edges(club):
    (match,) = evenhue.find(club, cycle(5))
    assert pickle.loads(pickle.dumps(match)).edges == match.edges
