package dev.loupe.runtime.internal.export;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.map.Jpegs;
import dev.loupe.runtime.internal.map.Recording;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where the pictures of placed frames come from. They are asked for in order. */
interface FrameReader extends AutoCloseable {
    /** A frame, which becomes a posed image under its final name. */
    record Decoded(String name, Supplier<Image> grey, Function<String, PosedImage> posed) {}

    Decoded read(Recording.Placed frame);

    @Override
    default void close() {}

    static FrameReader ofPictures(RunResult result) {
        return frame -> {
            byte[] jpeg = result.picture(frame.keyframe())
                    .orElseThrow(() -> new InputException("the map has no picture of keyframe " + frame.keyframe()
                            + "; name the footage with --input, or make the map without --no-pictures"))
                    .jpeg();
            return new Decoded(
                    nameOf(frame),
                    () -> Jpegs.grey(jpeg),
                    name -> posed(name, result, frame, cameraOf(result, frame), 1, Jpegs.photo(jpeg)));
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

    static PosedImage posed(
            String name, RunResult result, Recording.Placed frame, CameraModel camera, int scale, Photo photo) {
        MapView map = result.map();
        return new PosedImage(
                name,
                frame.keyframe(),
                map.keyframe(frame.keyframe()).frame() == frame.index(),
                map.worldFromKeyframe(frame.keyframe()).times(frame.keyframeFromCamera()),
                camera,
                scale,
                photo);
    }
}
