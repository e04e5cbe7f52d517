package dev.loupe.api.output;

import dev.loupe.api.camera.CameraEstimate;

/**
 * The camera that a run ended with.
 *
 * @param estimate for the input's own upright frames, whatever size was tracked. Its calibration has the key
 *     {@code focalSigma} unless that is 0, so that a later run takes it for an estimate
 * @param fieldOfView from the left edge to the right, in degrees
 */
public record CameraReport(CameraEstimate estimate, double fieldOfView) {}
