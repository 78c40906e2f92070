"""The forward spectral map, in balls."""
