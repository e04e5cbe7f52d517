package dev.loupe.api.input;

import java.util.Optional;

/**
 * What an input's metadata says of the camera that took the frames from {@code first} on.
 *
 * @param device the same for all frames of one camera at one focal length
 * @param width of the camera's own upright pictures, which may have been scaled to fit into the middle of the frames
 * @param calibration a nominal one for those pictures, if the tags give a lens
 */
public record CameraTag(int first, String device, int width, int height, Optional<Calibration> calibration) {}
