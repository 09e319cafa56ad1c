"""Running the manual's commands. FISHHOUSE_BIN names the folder of an installation for the shell to use."""

import os
import shlex
import subprocess
from contextlib import chdir
from pathlib import Path

from tests.fishhouse.harbor import command, edit
from tests.manual import blocks

INSTALLED = os.environ.get("FISHHOUSE_BIN")
ASK_THIS_PROCESS = r"""fishhouse() { printf '\0%s' "$PWD" "$@"; echo; read status; return "$status"; }"""
"""A shell function that prints its folder and arguments on one line, each after a zero byte, and awaits a status."""


def run_commands(name):
    for line in "".join(blocks(name, "sh")).splitlines():
        done = command(None, *shlex.split(line)[1:])
        assert done.status == 0, (line, done.err)
        if "--example" in line:  # the bootstrap would take most of the time
            edit(Path("fishhouse.toml"), 'method = "survey_index"', 'method = "survey_index"\nbootstrap = 0')


def run_in_shell(script, folder):
    """What a script prints. Without an installation this process runs its fishhouse commands, to import only once."""
    if INSTALLED:
        environment = os.environ | {"PATH": f"{INSTALLED}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout
    call, printed = ["sh", "-ec", f"{ASK_THIS_PROCESS}\n{script}"], ""
    with subprocess.Popen(call, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as shell:
        for line in shell.stdout:
            text, *request = line.split("\0")
            printed += text
            if request:
                with chdir(request[0]):
                    done = command(None, *request[1:-1], request[-1].removesuffix("\n"))
                assert done.status == 0, (request, done.err)
                printed += done.out
                print(done.status, file=shell.stdin, flush=True)
    assert shell.returncode == 0
    return printed
