"""Takes docs/screenshot.png in real VS Code: `PYTHONPATH=tests python -m editors.screenshot`."""

import tempfile
from contextlib import closing
from pathlib import Path

from editors.setting import ROOT, new_project
from editors.vscode import CodeServer, Window, build_package, chromium

UNCLUTTERED = {
    "breadcrumbs.enabled": False,
    "editor.codeLens": False,
    "editor.inlayHints.enabled": "off",
    "editor.lightbulb.enabled": "off",
    "editor.stickyScroll.enabled": False,
    "workbench.activityBar.location": "hidden",
    "workbench.colorTheme": "Default Dark Modern",
}


def pose(window):
    window.page.set_viewport_size({"width": 860, "height": 560})
    window.start(**UNCLUTTERED).open("sums.y")
    for line, column in [(14, 8), (19, 44)]:
        window.go_to(line, column)
        window.press("Delete")
    window.problems().nth(1).wait_for()
    window.outline().get_by_text("term", exact=True).wait_for(state="attached")
    window.page.get_by_role("button", name="Explorer Section: project").click()
    window.go_to(19, 1)
    window.page.wait_for_timeout(3000)  # for the animations


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        with closing(CodeServer(folder, build_package(folder))) as code_server:
            window = Window(browser, code_server, new_project(folder))
            pose(window)
            below_title = {"x": 0, "y": 35, "width": 860, "height": 525}
            window.page.screenshot(path=ROOT / "docs/screenshot.png", clip=below_title)
