package dev.loupe.flow;

import dev.loupe.api.math.Vec3;

/** A track's place in one frame. */
record Sighting(Track track, double x, double y, Vec3 bearing) {}
