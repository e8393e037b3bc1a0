"""What a reader sees of a page."""

import html
import re


def visible(page):
    return html.unescape(re.sub(r"<(style|script|pre).*?</\1>|<[^>]+>", " ", page, flags=re.DOTALL))


def front_text(page):
    """The words of the report's first page, without its drawing."""
    front = page.partition('<section id="village"')[2].partition("</section>")[0]
    return " ".join(visible(re.sub("<svg.*?</svg>", "", front, flags=re.DOTALL)).split())
