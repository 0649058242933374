"""Tables of data and logs of plays, read as people save them.

One reader serves both. Each file builds on those before it:

    cells    whether a cell is a number or a missing value, and which number
    dates    whether a column holds dates, and which dates
    table    a table as named columns, and the notes on how it was read
    rows     from text to rows of cells: the delimiter, quotation marks and comments
    layout   from rows to a table: titles, the heading, the body and footers
    order    which row belongs to which round

On that reader, `data` finds the features and the target, and `plays` finds a learner's plays.
`logs` also reads plays from JSON and .npy files.
"""
