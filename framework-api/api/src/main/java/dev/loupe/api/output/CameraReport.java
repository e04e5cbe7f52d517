package dev.loupe.api.output;

import dev.loupe.api.camera.CameraEstimate;

/**
 * The camera that a run ended with.
 *
 * @param estimate for the input's own upright frames, whatever size was tracked
 * @param fieldOfView from the left edge to the right, in degrees
 */
public record CameraReport(CameraEstimate estimate, double fieldOfView) {}
