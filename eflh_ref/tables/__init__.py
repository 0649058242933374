"""Tables of data and logs of plays, read as people save them.

One reader serves both. Each file builds on those before it:

    formats  files that are no tables, and are refused by name
    cells    whether a cell is a number or a missing value
    dates    whether a cell is a date, and the ways to read a column of dates
    table    a table as named columns, and the notes on how it was read
    rows     from text to rows of cells: the delimiter, quotation marks and comments
    body     which rows hold values, and so are no title, heading or footer
    layout   from text to a table, with its heading
    values   the exact numbers in columns: the decimal mark, and units
    kinds    whether a column holds numbers, or dates, times, an index or text
    order    which row belongs to which round

On that reader, `data` finds the features and the target, with `labels`, `missing` and `prices`.
`plays` finds a learner's plays, and `logs` also reads those from JSON and .npy files.
"""
