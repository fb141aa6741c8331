"""What a section is."""
