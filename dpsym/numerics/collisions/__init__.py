"""Finding where peakons collide."""
