package dev.loupe.api.output;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Photo;
import dev.loupe.api.math.Pose;

/**
 * A frame with its pose, as {@link RunResult#posedImages} gives it.
 *
 * @param name a file name that no other image has: the frame's own, or its index
 * @param keyframe the nearest one, which may be this frame itself
 * @param camera the one that took it, at the size that was tracked
 * @param scale how many times larger the photo is, with the same top left corner
 */
public record PosedImage(
        String name,
        int keyframe,
        boolean isKeyframe,
        Pose worldFromCamera,
        CameraModel camera,
        int scale,
        Photo photo) {}
