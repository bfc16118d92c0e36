"""What the tests in Python share. CTest puts the built program on PATH."""
import shlex
import subprocess

import pytest


def pytest_sessionfinish(session):
    """Tells CTest when everything was skipped, which pytest counts as a pass."""
    results = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if session.exitstatus == 0 and "passed" not in results:
        session.exitstatus = 77


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs `rayster ARGUMENTS` in an empty current folder, and checks the exit status."""
    monkeypatch.chdir(tmp_path)

    def run_rayster(arguments, status=0):
        outcome = subprocess.run(["rayster", *shlex.split(arguments)], capture_output=True,
                                 text=True, stdin=subprocess.DEVNULL)
        assert outcome.returncode == status, outcome.stderr + outcome.stdout
        return outcome

    return run_rayster
