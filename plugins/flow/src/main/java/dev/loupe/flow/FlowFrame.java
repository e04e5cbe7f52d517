package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.track.PointTracker;
import dev.loupe.opencv.LocalContrast;
import org.jspecify.annotations.Nullable;

/** A frame made ready for tracking. What only some frames need is worked out when it is first asked for. */
final class FlowFrame {
    private Frame frame;
    private final Frame asTaken;
    private PointTracker.Prepared prepared;
    private double texturedShare = 1;
    private final TrackerContext context;
    private CameraModel camera;
    private RunContext.@Nullable Job<Keypoints> corners;
    private @Nullable Features cornerFeatures;
    private @Nullable Features wideFeatures;

    FlowFrame(Frame frame, TrackerContext context) {
        asTaken = frame;
        this.frame = frame;
        this.context = context;
        camera = context.cameras().own();
        prepared = context.pointTracker().prepareFrame(frame.image());
    }

    /** Raises its contrast if the footage has so little texture. It must not have been used yet. */
    void suitTexture(double shareOfFootage) {
        texturedShare = shareOfFootage;
        frame = alike(asTaken);
        prepared = isFaint() ? context.pointTracker().prepareFrame(frame.image()) : prepared;
    }

    /** Another frame, with its contrast raised as this one's is. */
    Frame alike(Frame other) {
        return LocalContrast.of(other, texturedShare);
    }

    /** Gives it its own zoom and motion. */
    void useCamera(CameraModel own) {
        if (!own.equals(camera)) {
            camera = own;
            cornerFeatures = cornerFeatures == null ? null : cornerFeatures.seenBy(own);
            wideFeatures = wideFeatures == null ? null : wideFeatures.seenBy(own);
        }
    }

    /** As the parts see it. */
    Frame frame() {
        return frame;
    }

    /** Whether its local contrast has been raised, and its noise with it. */
    boolean isFaint() {
        return !frame.equals(asTaken);
    }

    /** As the map keeps it. */
    Frame asTaken() {
        return asTaken;
    }

    CameraModel camera() {
        return camera;
    }

    int index() {
        return frame.index();
    }

    double time() {
        return frame.time();
    }

    /** A new copy of the image, for patches to be cut from. */
    PixelArray pixels() {
        return PixelArray.of(frame.image());
    }

    /** The image as the point tracker wants it. */
    PointTracker.Prepared prepared() {
        return prepared;
    }

    /** Has the corners sought on another thread, until they are asked for. */
    RunContext.Job<Keypoints> detectAhead() {
        if (corners == null) {
            Frame shown = frame;
            corners = context.run().start("detect", () -> context.detector().detect(shown));
        }
        return corners;
    }

    Keypoints corners() {
        return detectAhead().join();
    }

    /** The corners with the pipeline's descriptor, and the map's lens correction. */
    Features cornerFeatures() {
        if (cornerFeatures == null) {
            cornerFeatures = describe(corners());
        }
        return cornerFeatures.bent(context.map().lensBend());
    }

    /** With no lens correction. */
    Features describe(Keypoints keypoints) {
        return Features.of(keypoints, context.descriptor().describeIn(frame, keypoints), camera);
    }

    /** With no lens correction. */
    Features wideFeatures() {
        if (wideFeatures == null) {
            FlowOptions options = context.options();
            wideFeatures = Features.extract(frame, options.wideDetector(), options.wideDescriptor(), camera);
        }
        return wideFeatures;
    }

    int width() {
        return frame.image().width();
    }

    int height() {
        return frame.image().height();
    }

    /** Whether a pixel is not masked, and lies {@code margin} pixels inside the image. */
    boolean isUsable(double x, double y, int margin) {
        return isUsable(frame, x, y, margin);
    }

    static boolean isUsable(Frame frame, double x, double y, int margin) {
        return x >= margin
                && y >= margin
                && x < frame.image().width() - 1 - margin
                && y < frame.image().height() - 1 - margin
                && (frame.mask().isEmpty() || frame.mask().get().at((int) (x + 0.5), (int) (y + 0.5)) != 0);
    }
}
