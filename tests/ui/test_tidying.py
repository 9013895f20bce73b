"""A real server, with one visitor who leaves and nobody after them."""

import sys
import time

import requests

from benchmarks.tab import Tab
from tests.browser.driver import serving

# The real command. It prints how many studies run, and how many objects hold an upload or what came of it.
WATCHED = """
import sys, threading, time, weakref
from bwcore.cli import main
from bwcore.study import job
from bwcore.ui import data, files, tidying

tidying.LOOK_SECONDS, tidying.COLLECT_SECONDS = 0.1, 0.5
job._slots = threading.Semaphore(0)  # A study waits for its turn until it is stopped, and starts no process.
held = weakref.WeakValueDictionary()

def track(kind):
    def init(self, *arguments, usual=kind.__init__, **options):
        usual(self, *arguments, **options)
        if self.name == "mine.csv":
            held[id(self)] = self
    kind.__init__ = init

def report():
    while not time.sleep(0.1):
        studies = sum(thread.name == "study" for thread in threading.enumerate())
        sys.stdout.write(f"held {len(held)}, studies {studies}\\n")
        sys.stdout.flush()

track(files.HeldFile), track(data.Data)
threading.Thread(target=report, daemon=True).start()
sys.exit(main())
"""
SETTINGS = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1", "STREAMLIT_SERVER_BASE_URL_PATH": "class/kde"}


def test_the_first_visitors_upload_and_study_end_with_their_session(tmp_path):
    with serving([sys.executable, "-c", WATCHED], tmp_path, env=SETTINGS) as root:
        (log,) = tmp_path.glob("*.log")

        def wait_for(state):
            deadline = time.monotonic() + 60
            while not log.read_text().endswith(state + "\n"):
                assert time.monotonic() < deadline, log.read_text()[-300:]
                time.sleep(0.05)

        url = f"{root}/class/kde"
        assert f"is at {url}/ " in log.read_text()
        with requests.Session() as http:
            http.trust_env = False
            assert [http.get(f"{at}/", timeout=60).status_code for at in (root, url)] == [404, 200]

        tab = Tab(url, time.monotonic() + 120)
        tab.open("simulate")
        tab.open("spectrum")
        tab.upload("mine.csv", b"size\n2.5\n3.1\n4.7\n5.2\n6.9\n")
        wait_for("held 2, studies 1")
        tab.close()
        wait_for("held 0, studies 0")
