"""Runs a shell command on a pseudo-terminal: typist.py COMMAND [KEYS PATTERN]...

Types each KEYS, then waits for new output that matches PATTERN. Prints all output, and exits with the command's status.
"""
import os
import pty
import re
import select
import signal
import sys
import time

PATIENCE_S = 60

pid, terminal = pty.fork()
if pid == 0:
    os.execve("/bin/sh", ["sh", "-c", sys.argv[1]], {**os.environ, "TERM": os.environ.get("TYPIST_TERM", "xterm")})

output = b""


def read_more(deadline_s):
    global output
    try:
        is_ready = time.monotonic() < deadline_s and select.select([terminal], [], [], PATIENCE_S)[0]
        more = os.read(terminal, 65536) if is_ready else b""
    except OSError:
        more = b""
    output += more
    return more != b""


def finish(complaint):
    print(output.decode(errors="replace") + complaint)
    if complaint:
        os.killpg(pid, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    sys.exit(99 if complaint else status)


position = 0
for keys, pattern in zip(sys.argv[2::2], sys.argv[3::2]):
    os.write(terminal, os.fsencode(keys))
    wanted, deadline_s = re.compile(os.fsencode(pattern), re.DOTALL), time.monotonic() + PATIENCE_S
    while not (match := wanted.search(output, position)):
        if not read_more(deadline_s):
            finish(f"\ntypist: {keys!r} did not bring {pattern!r}")
    position = match.end()

deadline_s = time.monotonic() + PATIENCE_S
while read_more(deadline_s):
    pass
finish("" if time.monotonic() < deadline_s else "\ntypist: it did not end")
