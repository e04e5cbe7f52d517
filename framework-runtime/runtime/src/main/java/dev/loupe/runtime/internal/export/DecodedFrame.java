package dev.loupe.runtime.internal.export;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.map.Jpegs;
import dev.loupe.runtime.internal.map.Recording;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * A frame for an export. Its pixels are converted when they are asked for.
 *
 * @param scale of the pixels' size over the camera's
 */
record DecodedFrame(
        String name, Recording.Placed at, CameraModel camera, int scale, Supplier<Image> grey, Supplier<Photo> photo) {
    /** A keyframe, from the map's own picture. */
    static DecodedFrame ofPicture(RunResult result, Recording.Placed frame) {
        byte[] jpeg = result.picture(frame.keyframe())
                .orElseThrow(() -> new InputException("the map has no picture of keyframe " + frame.keyframe()
                        + "; name the footage with --input, or make the map without --no-pictures"))
                .jpeg();
        CameraModel camera = cameraOf(result, frame);
        return new DecodedFrame(nameOf(frame), frame, camera, 1, () -> Jpegs.grey(jpeg), () -> Jpegs.photo(jpeg));
    }

    static String nameOf(Recording.Placed frame) {
        return String.format(Locale.ROOT, "%06d.jpg", frame.index());
    }

    static CameraModel cameraOf(RunResult result, Recording.Placed frame) {
        return result.camera(frame.keyframe())
                .orElseThrow(() -> new InputException("the map holds no calibration for keyframe " + frame.keyframe()
                        + ", so its picture cannot be undistorted"));
    }

    PosedImage posed(String unique) {
        return new PosedImage(unique, at.keyframe(), at.isKeyframe(), at.worldFromCamera(), camera, scale, photo.get());
    }
}
