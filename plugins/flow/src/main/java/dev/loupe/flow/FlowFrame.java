package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;

/** A frame made ready for tracking. What only some frames need is worked out when it is first asked for. */
final class FlowFrame {
    private static final double SAME_GREY = 0.5;

    private final Frame frame;
    private final Image prepared;
    private final Parts parts;
    private CameraModel camera;
    private @Nullable Keypoints corners;
    private @Nullable Features cornerFeatures;
    private @Nullable Features wideFeatures;

    FlowFrame(Frame frame, Parts parts) {
        this.frame = frame;
        this.parts = parts;
        camera = parts.zoom().plain();
        prepared = parts.pointTracker().prepare(frame.image());
    }

    /** Gives it its own focal length. */
    void useCamera(CameraModel own) {
        if (!own.equals(camera)) {
            camera = own;
            cornerFeatures = cornerFeatures == null ? null : cornerFeatures.seenBy(own);
            wideFeatures = wideFeatures == null ? null : wideFeatures.seenBy(own);
        }
    }

    Frame frame() {
        return frame;
    }

    int index() {
        return frame.index();
    }

    /** The image as the point tracker wants it. */
    Image prepared() {
        return prepared;
    }

    Keypoints corners() {
        if (corners == null) {
            corners = parts.detector().detect(frame);
        }
        return corners;
    }

    /** The corners with the pipeline's descriptor, and the map's lens correction. */
    Features cornerFeatures() {
        if (cornerFeatures == null) {
            cornerFeatures = describe(corners());
        }
        return cornerFeatures.bent(parts.store().lensBend());
    }

    /** With no lens correction. */
    Features describe(Keypoints keypoints) {
        return Features.of(keypoints, parts.descriptor().describeIn(frame, keypoints), camera);
    }

    /** With no lens correction. */
    Features wideFeatures() {
        if (wideFeatures == null) {
            wideFeatures = parts.wide().extract(frame, camera);
        }
        return wideFeatures;
    }

    /** Whether this is the other frame again, up to the noise of a video's coding. */
    boolean repeats(FlowFrame other) {
        try (Mats mats = new Mats()) {
            return Core.norm(
                            mats.own(OpenCv.view(mats.keep(prepared))),
                            mats.own(OpenCv.view(mats.keep(other.prepared))),
                            Core.NORM_L1)
                    < SAME_GREY * width() * height();
        }
    }

    int width() {
        return frame.image().width();
    }

    int height() {
        return frame.image().height();
    }

    /** Whether a place lies so many pixels inside the image, and is not masked. */
    boolean isOpen(double x, double y, int margin) {
        return x >= margin
                && y >= margin
                && x < width() - 1 - margin
                && y < height() - 1 - margin
                && (frame.mask().isEmpty() || frame.mask().get().at((int) (x + 0.5), (int) (y + 0.5)) != 0);
    }
}
