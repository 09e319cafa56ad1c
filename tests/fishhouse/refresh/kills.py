"""Refreshing or restoring in a process of its own, which is killed at a chosen moment."""

import itertools
import logging
import os
import shutil
import signal
import sys

import pytest

from fishhouse import FishhouseError
from fishhouse.common.progress import log
from tests.fishhouse.harbor import contents

forks = pytest.mark.skipif(sys.platform != "linux", reason="forks the test process")
fork_quietly = pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")


def in_child(action, prepare):
    """The exit status of an action in a forked process: -9 if it was killed, and 99 for a traceback."""
    return os.waitstatus_to_exitcode(os.waitpid(_fork(action, prepare), 0)[1])


def _fork(action, prepare):
    if (child := os.fork()) == 0:
        status = 99
        try:
            prepare()
            action()
            status = 0
        except FishhouseError as error:
            status = error.exit_status if "disk is full" in str(error) else print(error) or 98
        finally:
            os._exit(status)
    return child


def at_each_moment(folder, tick):
    """Call `tick` just before each message, and each change to the project's files."""

    def audit(event, arguments):
        changes = event in ("os.rename", "os.remove", "os.rmdir", "os.link", "shutil.rmtree")
        if (changes or (event == "open" and "w" in str(arguments[1]))) and str(folder) in str(arguments[0]):
            tick()

    log.setLevel(logging.INFO)
    log.addFilter(lambda _: tick())
    sys.addaudithook(audit)


def states_left_by_kills(action, folder, into):
    """Copies of the project as a kill at each moment of an action would leave it.

    The process is frozen where it would die, with nothing flushed or closed, so one run serves for every moment.
    """

    def freeze_at_each_moment():
        at_each_moment(folder, lambda: os.kill(os.getpid(), signal.SIGSTOP))

    child, states = _fork(action, freeze_at_each_moment), []
    while os.WIFSTOPPED(status := os.waitpid(child, os.WUNTRACED)[1]):
        states.append(shutil.copytree(folder, into / str(len(states))))
        os.kill(child, signal.SIGCONT)
    assert status == 0
    return states


def killed_at(moment, action, folder):
    moments = itertools.count()

    def tick():
        if next(moments) == moment:
            os.kill(os.getpid(), signal.SIGKILL)

    return in_child(action, lambda: at_each_moment(folder, tick)) == -signal.SIGKILL


def holds(state, expected, like):
    """Whether a warehouse has these contents, as that of the project `like` is known to."""
    same_file = (state / "warehouse.duckdb").read_bytes() == (like / "warehouse.duckdb").read_bytes()
    return same_file or contents(state) == expected
