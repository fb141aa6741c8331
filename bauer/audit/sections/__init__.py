"""Read sections out of a workbook's formulas, and find the cells that hold their results.

1. `terms` sees a formula as a sum of products, and tells when two numbers are one quantity.
2. `find` puts each formula to each of the `readers`. A reader that knows the form gives a `model`:
   parts with areas and levels, from which the true properties follow.
   - Σa·y / Σa: `centroids` lists the parts. `part_shapes` then shapes them, by the terms of I
     (`parallel_axis`) and by where their `edges` meet.
   - I with no centroid cell: `inertias`.
   - Σb·h, or a table of plates: `stacks`.
   - A handbook's formula for one shape: `closed_forms`.
   - Sums over vertices: `polygons`.
3. A `study` holds one model against the `block` of cells around its formula. `matching` finds the
   cells that equal its results, with `fibres` for each I/c. `confirmation` says whether they are
   enough to call it a section.
4. `units` and `describe` put the section into words and outlines for the report.

Where the formulas say nothing, `by_labels` builds models from the words beside the sizes, and
`values` matches them with results that were typed or left by a macro.
"""
