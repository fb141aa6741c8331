"""Someone's spreadsheet as findings: find the sections, compare, probe, report."""
