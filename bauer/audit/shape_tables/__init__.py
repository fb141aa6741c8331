"""Tables of shapes: a row for each shape, with its sizes and its tabulated properties.

`tables` finds them, `search` and `columns` tell from the values what they hold, `judging` compares,
and `findings` reports. Headers only guide the search, so any language will do.
"""
