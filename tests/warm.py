"""Run the command line in a fork of a process that has imported it already.

Most tests of a command would otherwise spend nearly all their time starting Python. The fork is still a
process of its own, with pipes for its streams and a real exit code.
"""

import atexit
import gc
import importlib
import io
import os
import pickle
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache

# Not the optional packages: tests hide those to see the error.
PRELOADED = ["cli", "schemas", "reading", "exporter", "render", "commands.export", "commands.replay"]
AVAILABLE = sys.platform == "linux"


def run(arguments, cwd=None, input=None, text=True):
    """As `subprocess.run` with `capture_output=True`."""
    # Python reads these as it starts, so each setting of them needs a server of its own.
    settings = frozenset(item for item in os.environ.items() if item[0].startswith(("PYTHON", "LC_", "LANG")))
    server = _server(settings)
    (their_input, stdin), (stdout, their_output), (stderr, their_errors) = os.pipe(), os.pipe(), os.pipe()
    theirs = [their_input, their_output, their_errors]
    request = pickle.dumps((arguments, os.path.abspath(cwd or "."), dict(os.environ)))
    socket.send_fds(server, [request], theirs)
    for descriptor in theirs:
        os.close(descriptor)
    with ThreadPoolExecutor(3) as threads:
        threads.submit(_write, stdin, input.encode() if isinstance(input, str) else input or b"")
        outputs = list(threads.map(_read, [stdout, stderr]))
    code = int(server.recv(16))
    if text:
        outputs = [io.TextIOWrapper(io.BytesIO(output)).read() for output in outputs]
    return subprocess.CompletedProcess(arguments, code, *outputs)


def _write(descriptor, data):
    with suppress(BrokenPipeError), open(descriptor, "wb") as pipe:
        pipe.write(data)


def _read(descriptor):
    with open(descriptor, "rb") as pipe:
        return pipe.read()


@cache
def _server(settings):
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    # A fork inherits `sys.stdout` and the rest, which were set up for what they then were: so, pipes.
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with theirs:
        command = [sys.executable, __file__, str(theirs.fileno())]
        process = subprocess.Popen(command, pass_fds=[theirs.fileno()], **pipes)
    atexit.register(process.communicate)
    atexit.register(ours.close)
    return ours


def _serve(client):
    """Fork for each request. Returns only in a fork, set up as `python -m mmtrace.cli` would be."""
    while True:
        request, streams, *_ = socket.recv_fds(client, 1 << 20, 3)
        if not request:
            os._exit(0)
        child = os.fork()
        for number, descriptor in enumerate(streams):
            if not child:
                os.dup2(descriptor, number)
            os.close(descriptor)
        if not child:
            client.close()
            sys.argv[1:], folder, environment = pickle.loads(request)
            os.chdir(folder)
            sys.path.insert(0, folder)
            os.environ.clear()
            os.environ.update(environment)
            return
        client.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


if __name__ == "__main__":
    del sys.path[0]  # the tests' own folder
    for name in PRELOADED:
        with suppress(Exception):  # the fork then fails in the same way, where the test can show it
            importlib.import_module(f"mmtrace.{name}")
    gc.freeze()
    _serve(socket.socket(fileno=int(sys.argv[1])))
    importlib.import_module("mmtrace.cli").main()
