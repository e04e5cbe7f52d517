package dev.loupe.runtime.internal.export;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.RunResult;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.Inputs;
import dev.loupe.runtime.internal.footage.Origin;
import dev.loupe.runtime.internal.footage.Pixels;
import dev.loupe.runtime.internal.map.Jpegs;
import dev.loupe.runtime.internal.map.Recording;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A recording, read again at its full size. */
final class FootageReader implements AutoCloseable {
    /** The correlation between a keyframe's picture and its frame, which differ by a JPEG's losses. */
    private static final double MIN_CORRELATION = 0.97;

    private final RunResult result;
    private final Recording recording;
    private final Cameras cameras;
    private final FrameSource source;
    private final Map<Calibration, CameraModel> lenses = new HashMap<>();
    private int next;

    FootageReader(RunResult result, Recording recording, Cameras cameras) {
        this.result = result;
        this.recording = recording;
        this.cameras = cameras;
        Origin origin = recording.origin();
        // A map that names a stream must not make an export open it.
        for (String input : origin.inputs()) {
            if (Inputs.pathOf(input).isEmpty() || input.matches("(?is).*\\.sdp")) {
                throw new InputException(InputFormat.nameOf(input) + " cannot be read again");
            }
        }
        source = origin.open(new Inputs(cameras.catalog()));
    }

    /** Compares the first and the last keyframe that were not resampled with their frames. */
    static void requireSame(RunResult result, Recording recording, List<Recording.Placed> frames, Cameras cameras) {
        try (FootageReader reader = new FootageReader(result, recording, cameras)) {
            List<Recording.Placed> keyframes = frames.stream()
                    .filter(frame ->
                            frame.isKeyframe() && reader.stretchOf(frame).isEmpty())
                    .toList();
            for (int i = 0; i < keyframes.size(); i += Math.max(1, keyframes.size() - 1)) {
                Recording.Placed frame = keyframes.get(i);
                Image seen = Images.reduce(reader.read(frame).grey().get(), reader.scale(frame));
                KeyframePicture own = result.picture(frame.keyframe()).orElse(null);
                if (own != null && Pixels.correlation(Jpegs.grey(own.jpeg()), seen) < MIN_CORRELATION) {
                    throw reader.other("its frame " + frame.index() + " shows something else");
                }
            }
        }
    }

    private InputException other(String why) {
        return new InputException(recording.origin().inputs().get(0) + " is not what was mapped: " + why);
    }

    private Optional<CameraEstimate.Stretch> stretchOf(Recording.Placed frame) {
        return recording.stretches().stream()
                .filter(stretch -> stretch.first() <= frame.index() && frame.index() <= stretch.last())
                .findFirst();
    }

    private int scale(Recording.Placed frame) {
        CameraModel camera = DecodedFrame.cameraOf(result, frame);
        int scale = Math.max(1, source.width() / camera.width());
        if (source.width() / scale != camera.width() || source.height() / scale != camera.height()) {
            throw other("its frames are " + source.width() + "x" + source.height() + ", and the map's " + camera.width()
                    + "x" + camera.height());
        }
        return scale;
    }

    /** Frames must be asked for in order. */
    DecodedFrame read(Recording.Placed frame) {
        source.skip(frame.index() - next);
        next = frame.index() + 1;
        Frame read = source.next().orElseThrow(() -> other("it has no frame " + frame.index()));
        CameraModel camera = stretchOf(frame)
                .map(stretch -> lenses.computeIfAbsent(stretch.calibration(), cameras::create))
                .orElseGet(() -> DecodedFrame.cameraOf(result, frame));
        String name = source.fileName(frame.index()).orElse(DecodedFrame.nameOf(frame));
        return new DecodedFrame(name, frame, camera, scale(frame), read::image, () -> OpenCv.photoOf(read));
    }

    @Override
    public void close() {
        source.close();
    }
}
