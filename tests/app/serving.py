"""`lereng app` in a process of its own, and a client that talks to it as the page does."""

import contextlib
import http.client
import json
import os
import subprocess
import sys
import time
import tomllib
from typing import NamedTuple
from urllib.parse import quote, urlsplit

PATIENCE = 300  # s; a first run compiles the solvers


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes


class App:
    def __init__(self, folder, process):
        self.folder, self.process = folder, process
        self.address = process.stdout.readline().strip()
        self.port, self.token = urlsplit(self.address).port, self.address.partition("token=")[2]

    @property
    def cookie(self):
        return {"Cookie": f"lereng-{self.port}={self.token}"}

    def request(self, path, body=None, headers=None):
        """With the cookie, unless other `headers` are given."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request(
                "GET" if body is None else "POST", path, body, self.cookie if headers is None else headers
            )
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def call(self, route, /, **request):
        return json.loads(self.request(f"/api/{route}", json.dumps(request)).body)

    def assess(self, **request):
        return [json.loads(line) for line in self.request("/api/assess", json.dumps(request)).body.splitlines()]

    def upload(self, name, content):
        return json.loads(self.request(f"/api/upload?name={quote(name, safe='')}", content).body)

    def finished(self, job):
        return until(
            lambda: next(
                own["state"] != "running" and own for own in self.call("status")["jobs"] if own["id"] == job["id"]
            )
        )


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def served(folder, *options, **environment):
    command = [sys.executable, "-P", "-m", "lereng.studies", "app", "--no-browser", *map(str, options)]
    with subprocess.Popen(
        command, cwd=folder, env=os.environ | environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield App(folder, process)
        finally:
            process.terminate()


def document(text, name="study.toml"):
    return {"name": name, "base": text, "tables": tomllib.loads(text)}


def refusal(reply):
    return reply.get("refused", {}).get("code")


# Few samples, and a Pf that they find without more, keep the tests quick.
STUDY = """\
# Surveyed in March.
title = "Cut"

[analysis]
samples = 2000
methods = ["bishop"]

[soils.silt]
c = { mean = "0.06 kg/cm2", cov = 0.3, assumed = true }  # one test
phi = 25
gamma = 18

[[slopes]]
name = "A"
ground = [[0, 0], [14, 0], [24, 8], [42, 8]]
soil = "silt"
"""
