"""The pages in headless Chromium, driven through its debugging pipe."""

import json
import os
import subprocess
import threading

import pytest

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
FLAGS += ["--disable-component-update", "--disable-sync", "--remote-debugging-pipe"]


class Browser:
    def __init__(self, process):
        self.process, self.events, self.count, self.session = process, [], 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def read(self):
        data = bytearray()
        while (byte := self.process.stdout.read(1)) != b"\0":
            assert byte, "Chromium has stopped"
            data += byte
        self.events.append(json.loads(data))
        return self.events[-1]

    def call(self, method, **params):
        self.count += 1
        message = {"id": self.count, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (answer := self.read()).get("id") != self.count:
            pass
        return answer["result"]

    def open(self, path, width):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=800, deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.read()

    def seen(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def ask(self, script):
        """Its value, once what the last action set off has run."""
        script = f"new Promise(done => requestAnimationFrame(() => setTimeout(done))).then(() => {script})"
        return self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)["result"][
            "value"
        ]

    def each(self, selector, value):
        return self.ask(f"[...document.querySelectorAll({json.dumps(selector)})].map(e => {value})")

    def click(self, selector):
        ((box),) = self.each(selector, "(e.scrollIntoView({block: 'center'}), e.getBoundingClientRect().toJSON())")
        place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2, "button": "left", "clickCount": 1}
        for action in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=action, **place)

    def complaints(self):
        requests = [event["request"]["url"] for event in self.seen("Network.requestWillBeSent")]
        errors = self.seen("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")
        return errors + [url for url in requests[1:] if not url.startswith("data:")]


@pytest.fixture(scope="module")
def browser(need, tmp_path_factory):
    program = need("chromium", "chromium-browser", "google-chrome")
    flags = [*FLAGS, f"--user-data-dir={tmp_path_factory.mktemp('profile')}", *["--no-sandbox"] * (os.geteuid() == 0)]
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        watchdog = threading.Timer(240, process.kill)
        watchdog.start()
        try:
            yield Browser(process)
        finally:
            watchdog.cancel()
            process.terminate()


@pytest.fixture(scope="module")
def site(pages, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    for name, text in pages.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def test_the_filter_and_the_graph_work(browser, site):
    def visible():
        return list(filter(None, browser.each("article", "e.offsetHeight && e.id")))

    browser.open(site / "beam.html", 1100)
    everything = visible()
    browser.click("#filter [value=refuted]")
    assert visible() == ["claim-eq2", "table-1", "claim-soon"]
    browser.click("#graph [href='#claim-eq7']")
    assert visible() == everything
    assert browser.each(":target", "[e.id, e.getBoundingClientRect().top < 200]") == [["claim-eq7", True]]
    assert sorted(browser.each("#graph a.traced text", "e.textContent")) == ["(6)", "(7)", "(U2)", "(U3)", "(X1)"]
    assert browser.complaints() == []


@pytest.mark.parametrize("name", ["index.html", "beam.html", "awkward.html"])
def test_each_page_fits_a_phone_and_needs_nothing_else(browser, site, name):
    browser.open(site / name, 360)
    browser.each("details", "e.open = true")
    assert browser.ask("document.documentElement.scrollWidth <= document.documentElement.clientWidth")
    assert all(browser.each("a[href^='#']", "!!document.getElementById(e.getAttribute('href').slice(1))"))
    ids = browser.each("[id]", "e.id")
    assert len(ids) == len(set(ids))
    assert browser.complaints() == []


def test_an_error_and_a_request_would_be_seen(browser, tmp_path):
    (tmp_path / "bad.html").write_text("<img src='gone.png'><script>gone()</script>")
    browser.open(tmp_path / "bad.html", 360)
    assert all(word in str(browser.complaints()) for word in ("gone.png", "ReferenceError"))
