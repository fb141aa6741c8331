"""Tables of shapes: a row for each shape, with its sizes and its tabulated properties.

`check` runs the steps. `tables` finds the tables, with their `headers`. `search` tells which of the
`families` a table lists and where its sizes stand, and `columns` what each other column holds.
`judging` compares each row with its shape, and `findings` reports. Headers only guide the search,
so any language will do.
"""
