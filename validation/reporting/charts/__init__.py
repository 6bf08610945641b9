"""Charts, laid out as plain shapes and then written as SVG or PDF.

Importing matplotlib or ReportLab takes longer than the whole report does, so the SVG is written
without them.
"""
