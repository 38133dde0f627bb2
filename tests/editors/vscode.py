"""Real VS Code, as code-server on loopback, and a browser window on it."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import quote, urlsplit

import psutil

from editors.setting import EXTENSION, HOME, PATIENCE, installed
from support.outside_programs import absent, require

SETTINGS = {
    "chat.disableAIFeatures": True,
    "editor.minimap.enabled": False,
    "editor.quickSuggestions": {"other": False},
    "extensions.autoCheckUpdates": False,
    "extensions.autoUpdate": False,
    "extensions.ignoreRecommendations": True,
    "files.autoSave": "off",
    "git.enabled": False,
    "json.schemaDownload.enable": False,
    "remote.autoForwardPorts": False,
    "security.workspace.trust.startupPrompt": "never",
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "workbench.enableExperiments": False,
    "workbench.startupEditor": "none",
}
ATTEMPT_MS = 15_000
QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def entry_point():
    return installed(HOME / "code-server/node_modules/code-server/out/node/entry.js")


def build_package(folder):
    installed(EXTENSION / "node_modules")
    subprocess.run([sys.executable, EXTENSION / "package.py", folder / "errok.vsix"], check=True)
    return folder / "errok.vsix"


@contextmanager
def chromium():
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        absent("playwright is not installed: run `make editors`")
    expect.set_options(timeout=PATIENCE * 1000)
    program = require("chromium")
    with sync_playwright() as playwright:
        # Chromium cannot have its sandbox as root.
        browser = playwright.chromium.launch(
            executable_path=program,
            args=QUIET_BROWSER,
            chromium_sandbox=os.geteuid() != 0,
            timeout=PATIENCE * 1000,
        )
        yield browser
        browser.close()


def until(what, condition, pause=time.sleep):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        pause(0.25)
    return found


class CodeServer:
    """Its PATH holds a Python and nothing else, so errok can only come from the package."""

    def __init__(self, folder, package, trusting=True):
        self.python = folder / "bin/python3"
        self.python.parent.mkdir()
        self.python.symlink_to(os.path.realpath(sys.executable))
        (folder / "data/User").mkdir(parents=True)
        (folder / "data/User/settings.json").write_text(json.dumps(SETTINGS))
        environment = {
            "HOME": str(folder),
            "PATH": str(self.python.parent),
            "EXTENSIONS_GALLERY": "{}",
            "VSCODE_CLI": "1",  # or else it takes the PATH of a login shell
        }
        command = [require("node"), entry_point(), "--disable-telemetry", "--disable-update-check"]
        command += ["--user-data-dir", folder / "data", "--extensions-dir", folder / "extensions"]
        subprocess.run([*command, "--install-extension", package], env=environment, check=True)

        command += ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"]
        command += ["--disable-workspace-trust"] if trusting else []
        self._log = folder / "log"
        with self._log.open("w") as log:
            self._process = psutil.Popen(command, env=environment, stdout=log, stderr=log)

    @property
    def url(self):
        address = r"(http://127\.0\.0\.1:\d+)/"
        return until("code-server", lambda: re.search(address, self._log.read_text()))[1]

    def servers(self):
        """The language servers that it has started."""
        found = set()
        for process in self._process.children(recursive=True):
            with suppress(psutil.Error):
                if process.cmdline()[-1:] == ["serve"]:
                    found.add(process)
        return found

    def close(self):
        for process in [self._process, *self._process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self._process.wait()


class Window:
    """What a user does and sees. Lines and columns count from 1."""

    def __init__(self, browser, code_server, project):
        self.project = project
        self._url = f"{code_server.url}/?folder={quote(str(project))}"
        self.page = page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.set_default_timeout(PATIENCE * 1000)
        page.route(lambda url: urlsplit(url).hostname != "127.0.0.1", lambda route: route.abort())
        self.editor = page.locator(".editor-instance .monaco-editor").first
        self.squiggles = self.editor.locator(".squiggly-error")
        self.notifications = page.locator(".notifications-toasts .notification-list-item-message")
        self.language = page.locator("[id='status.editor.mode']")

    def start(self, **settings):
        """Load the workbench, with these settings in the workspace."""
        (self.project / ".vscode").mkdir()
        (self.project / ".vscode/settings.json").write_text(json.dumps(settings))
        self.page.goto(self._url)
        return self

    def close(self):
        self.page.context.close()

    def until(self, what, condition):
        return until(what, condition, lambda seconds: self.page.wait_for_timeout(seconds * 1000))

    def open(self, name):
        self.page.locator(".explorer-folders-view").get_by_text(name, exact=True).dblclick()
        self.page.locator(f".monaco-editor.focused[data-uri$='/{name}']").wait_for()

    def command(self, name):
        self._quick_input(f">{name}", name)

    def go_to(self, line, column):
        self._quick_input(f":{line}:{column}", f"Go to line {line} and character {column}")
        self.page.locator(".editor-instance .monaco-editor.focused").wait_for()

    def type(self, text):
        self.page.keyboard.type(text)

    def press(self, keys):
        self.page.keyboard.press(keys)

    def line(self, text):
        return self.editor.locator(".view-line", has_text=text)

    def comment_out(self, text):
        """The key does nothing until the language's configuration has loaded."""

        def is_changed():
            self.press("Control+/")
            self.page.evaluate("new Promise(requestAnimationFrame)")
            return self.line(text).text_content() != text

        self.line(text).wait_for()
        self.until("a comment", is_changed)

    def colour_of(self, text):
        word = self.editor.locator(".view-line").get_by_text(text).first
        return word.evaluate("word => getComputedStyle(word).color")

    def problems(self):
        self.command("Focus on Problems View")
        return self.page.locator(".markers-panel .monaco-list-row:has(.codicon-error)")

    def outline(self):
        self.command("Focus on Outline View")
        return self.page.locator(".outline-tree .monaco-list-row .label-name")

    def quick_fix(self):
        """Apply the first fix on offer at the cursor."""

        def offer():
            self.press("Control+.")
            self.page.locator(".action-widget .action.focused").wait_for(timeout=ATTEMPT_MS)

        self._persist("a quick fix", offer)
        self.press("Enter")

    def view(self, command):
        self.command(command)
        return self.page.frame_locator("iframe.webview").frame_locator("#active-frame")

    def _quick_input(self, text, choice):
        def choose():
            self.press("F1")
            self.page.locator(".quick-input-box input").fill(text, timeout=ATTEMPT_MS)
            rows = self.page.locator(".quick-input-list .monaco-list-row", has_text=choice)
            rows.first.click(timeout=ATTEMPT_MS)

        self._persist(f"`{choice}` in the palette", choose)

    def _persist(self, what, attempt):
        """Whatever takes the focus closes a menu, so using one may take several attempts."""
        from playwright.sync_api import TimeoutError

        def succeeds():
            with suppress(TimeoutError):
                attempt()
                return True

        self.until(what, succeeds)
