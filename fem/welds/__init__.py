"""The stress at every weld, as rows that multiply a ship's displacements and the pressures on its shells."""
