"""Everything that relies on what WeasyPrint does not document: its boxes, styles and fonts, and how it embeds them.

It is here for speed, and is imported only where `versions.weasyprint_is_tested()`. Any other version has
`public_typesetter.py` set the same pages. docs/performance.md says how to add a version to those that are tested.
"""
