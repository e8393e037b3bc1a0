"""Pages in a real browser."""

import html
import os
import re
import shutil
import subprocess

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


def in_chromium(page, script, folder, width=1000):
    """What the script returns, with the page in a frame of that width."""
    (folder / "page.html").write_text(
        f'<iframe style="width:{width}px;height:800px" srcdoc="{html.escape(page)}" '
        f'onload="document.title = ((document) => {{ {html.escape(script)} }})(this.contentDocument)"></iframe>',
        encoding="utf-8-sig",
    )
    flags = [
        *FLAGS.split(),
        f"--user-data-dir={folder / 'profile'}",
        *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
    ]
    dom = subprocess.run(
        [CHROMIUM, *flags, "--dump-dom", (folder / "page.html").as_uri()],
        capture_output=True,
        timeout=120,
        check=True,
    )
    return re.search("<title>(.*?)</title>", dom.stdout.decode())[1]
