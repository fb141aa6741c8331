"""What a workbook holds, and what each cell is if a given model of its section is right."""
