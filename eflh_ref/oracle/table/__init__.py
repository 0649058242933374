"""The table of parts against conditions, and the cases that fill it.

`conditions` has the columns, and `steps` has the rows and what is measured on the reference's run.
`games` says which games to draw. `records` has the measurements of every case.
"""
