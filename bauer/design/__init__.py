"""From Z to a design: moments, axial force, the elastic core, beams and cover plates."""
