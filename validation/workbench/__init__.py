"""`crossfem serve`: a page in the browser, over the public API alone.

The server only keeps jobs. Runners, which are child processes that stay warm, do all that reads
a user's input, so that any job can be ended at once and none can take the server down.
"""
