"""What the page may ask for. docs/workbench.md states each of these."""

UPLOAD_BYTES = 2_000_000
TEXT_LETTERS = 100_000  # of a part, a formula or any other field
REQUEST_BYTES = 4_000_000  # An upload grows by a third in base64.
POINTS = 600
SOLVING_AT_ONCE = 3
WAITING_JOBS = 8
KEPT_JOBS = 30  # finished ones, with their downloads
QUICK_SECONDS = 120  # for a drawing, a typeset formula or a PDF
UNWATCHED_SECONDS = 300  # after which the job of a closed tab is cancelled
