package dev.loupe.runtime.internal.export;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.map.Jpegs;
import dev.loupe.runtime.internal.map.Recording;
import java.util.Locale;
import java.util.function.Supplier;

/** Where the pictures of placed frames come from. They are asked for in order. */
interface FrameReader extends AutoCloseable {
    /**
     * A frame with its pixels. They are decoded when they are asked for.
     *
     * @param scale of the pixels' size over the camera's
     */
    record Decoded(
            String name,
            Recording.Placed frame,
            CameraModel camera,
            int scale,
            Supplier<Image> grey,
            Supplier<Photo> photo) {}

    Decoded read(Recording.Placed frame);

    @Override
    default void close() {}

    static FrameReader ofPictures(RunResult result) {
        return frame -> {
            byte[] jpeg = result.picture(frame.keyframe())
                    .orElseThrow(() -> new InputException("the map has no picture of keyframe " + frame.keyframe()
                            + "; name the footage with --input, or make the map without --no-pictures"))
                    .jpeg();
            CameraModel camera = cameraOf(result, frame);
            return new Decoded(nameOf(frame), frame, camera, 1, () -> Jpegs.grey(jpeg), () -> Jpegs.photo(jpeg));
        };
    }

    static String nameOf(Recording.Placed frame) {
        return String.format(Locale.ROOT, "%06d.jpg", frame.index());
    }

    static CameraModel cameraOf(RunResult result, Recording.Placed frame) {
        return result.camera(frame.keyframe())
                .orElseThrow(() -> new InputException("the map holds no calibration for keyframe " + frame.keyframe()
                        + ", so its picture cannot be undistorted"));
    }
}
