"""Opens a file in headless Chromium, through its DevTools pipe, and follows steps.

usage: browser.py FILE STEP...

  js:EXPRESSION    prints the value
  click:SELECTOR   clicks the middle of the element
  drag:SELECTOR    drags across the element, from 40% to 70% of its width
  type:TEXT        types into the element that has the focus
  shot:FILE        saves a picture of the window

Exits with 1 if the page logs a warning or an error, throws, or asks for anything but itself.
"""
import base64
import fcntl
import json
import os
import pathlib
import select
import subprocess
import sys
import tempfile

FLAGS = [
    "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
    "--no-sandbox",  # CI runs as root
    "--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND",
]
WIDTH_PX, HEIGHT_PX = 1200, 1060
PATIENCE_S = 30


class Browser:
    def __init__(self, profile):
        commands_in, commands_out = os.pipe()
        replies_in, replies_out = os.pipe()

        def place_pipes():
            spare = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (commands_in, replies_out)]
            os.dup2(spare[0], 3)
            os.dup2(spare[1], 4)

        self.process = subprocess.Popen(["chromium", *FLAGS, f"--user-data-dir={profile}", "about:blank"],
                                        preexec_fn=place_pipes, close_fds=False,
                                        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        os.close(commands_in)
        os.close(replies_out)
        self.commands, self.replies = commands_out, replies_in
        self.unread, self.events, self.session = b"", [], {}

    def receive(self):
        while b"\0" not in self.unread:
            if not select.select([self.replies], [], [], PATIENCE_S)[0]:
                sys.exit(f"Chromium has been silent for {PATIENCE_S} s")
            self.unread += os.read(self.replies, 1 << 20) or sys.exit("Chromium has ended")
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        os.write(self.commands, json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode() + b"\0")
        while "id" not in (message := self.receive()):
            pass
        return message["result"] if "result" in message else sys.exit(f"{method}: {message['error']}")

    def open(self, url):
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=WIDTH_PX, height=HEIGHT_PX, deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        if problem := self.call("Page.navigate", url=url).get("errorText"):
            sys.exit(f"{url}: {problem}")
        while not self.has_loaded():
            self.receive()

    def has_loaded(self):
        """The blank page that came first has a load event too."""
        arrived = False
        for event in self.events:
            if event["method"] == "Page.frameNavigated":
                arrived = event["params"]["frame"]["url"].startswith("file:")
            if arrived and event["method"] == "Page.loadEventFired":
                return True
        return False

    def evaluate(self, expression):
        after_drawing = f"new Promise((done) => requestAnimationFrame(() => setTimeout(done))).then(() => {expression})"
        reply = self.call("Runtime.evaluate", expression=after_drawing, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            sys.exit(f"{expression}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def drag(self, selector, start, end):
        element = f"document.querySelector({json.dumps(selector)})"
        box = self.evaluate(f"({element}.scrollIntoView({{block: 'nearest'}}), {element}.getBoundingClientRect().toJSON())")
        for kind, share in (("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1,
                      x=box["x"] + share * box["width"], y=box["y"] + box["height"] / 2)

    def follow(self, step):
        verb, _, rest = step.partition(":")
        if verb == "js":
            print(self.evaluate(rest))
        elif verb == "click":
            self.drag(rest, 0.5, 0.5)
        elif verb == "drag":
            self.drag(rest, 0.4, 0.7)
        elif verb == "type":
            self.call("Input.insertText", text=rest)
        elif verb == "shot":
            self.evaluate("0")
            pathlib.Path(rest).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
        else:
            sys.exit(f"unknown step {step}")

    def close(self):
        os.close(self.commands)  # Chromium ends with its pipe
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()


def is_problem(event, url):
    method, params = event["method"], event["params"]
    return (method == "Runtime.exceptionThrown"
            or method == "Runtime.consoleAPICalled" and params["type"] in ("error", "warning")
            or method == "Log.entryAdded" and params["entry"]["level"] in ("error", "warning")
            or method == "Network.requestWillBeSent" and params["request"]["url"] != url)


def main(path, *steps):
    url = pathlib.Path(path).resolve().as_uri()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            browser.open(url)
            for step in steps:
                browser.follow(step)
            browser.evaluate("0")
        finally:
            problems = [event for event in browser.events if is_problem(event, url)]
            for event in problems:
                print("problem:", json.dumps(event["params"])[:600])
            browser.close()
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
