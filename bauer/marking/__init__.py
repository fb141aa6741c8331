"""Mark a copy of a workbook by patching its XML, so that all the rest stays as it was."""
