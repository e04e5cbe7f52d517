package dev.loupe.runtime.internal.footage;

import java.util.List;
import java.util.Optional;

/** Where footage can be opened again: its chapters' absolute paths, the rate of untimed images, and a bag's topic. */
public record Origin(List<String> inputs, double framesPerSecond, Optional<String> topic) {}
