"""Find the cell that is at fault, prove it, and put it into words.

Find. `diagnosis.py` goes through the cells, each after those that it reads. `suspects.py` says
which results a cell may be meant for, with the help of `intent.py` and `rivals.py`.

Prove. Nothing is accused without one of the `proofs/`, many of which try small `repairs/`. A proof
gives a `Fault`. That is mended in a copy of the workbook before the next cell is looked at, so one
slip is reported once. A suspect with no proof remains a doubt.

Report. `kinds.py` names each fault, and `explain.py` makes a `Finding` of it. `probes.py` chooses
other sizes, to show a fault that today's sizes hide. `direct_checks.py` adds stale values, errors
and whatever else needs no search.

A cell is "exact" if it equals a section's true result with today's sizes and with nudged ones. Its
"owner" is the best reading by which it is exact.
"""
