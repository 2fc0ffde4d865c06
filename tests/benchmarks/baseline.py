"""The baseline: a filing's pages as ordinary HTML tables, in one WeasyPrint document.

The HTML is made beforehand, and has no contents or running heads, so the baseline is timed for less than a build does.
"""

import re

from filing_gen.inputs.bundled import TEMPLATES
from filing_gen.render.html.pages import PageWriter
from filing_gen.render.prose.environment import Templates

PARTS = ".part { break-before: page; } .part.landscape { page: landscape; } .part > .table { clear: both; }"


def write_baseline(outline, path):
    templates = Templates()
    documents = (PageWriter(outline, page, templates).document() for page in outline.pages.values())
    bodies = (re.search(r'<body class="(.*?)">(.*)</body>', document, re.DOTALL) for document in documents)
    path.write_text(
        f'<!DOCTYPE html><html lang="en-US"><meta charset="utf-8"><base href="{TEMPLATES.as_uri()}/">'
        f"<style>{templates.render('layout/style.css')}{PARTS}</style>"
        + "".join(f'<div class="part {body[1]}">{body[2]}</div>' for body in bodies),
        "utf-8",
    )
