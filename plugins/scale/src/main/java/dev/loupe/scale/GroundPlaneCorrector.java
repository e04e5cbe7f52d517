package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Song, Chandraker and Guest's scale correction. It finds its own road points, so it works under any tracker. */
@Part(
        name = "ground-plane",
        doc = "Metres from the camera's height above the road, where a fitted plane and the road's homography agree.")
final class GroundPlaneCorrector implements ScaleCorrector {
    /** An earlier frame is given up after so many seconds without enough travel. */
    private static final double LONGEST_WAIT = 1;

    record Options(
            @Option(
                    value = "0.05",
                    min = 0.001,
                    max = 1,
                    doc = "The share within which the two heights, and two estimates in a row, must agree.")
            double agreement,

            @Option(
                    value = "0.1",
                    min = 0.001,
                    max = 1,
                    doc = "A deviation over this share is corrected as soon as a second estimate confirms it.")
            double deviation,

            @Option(
                    value = "0.02",
                    min = 0.001,
                    max = 1,
                    doc =
                            "A deviation over this share is corrected when the median of a full pool shows it; 1 is never.")
            double drift,

            @Option(value = "15", min = 3, max = 1000, doc = "The estimates in the pool.")
            int pool,

            @Option(value = "15", min = 6, max = 150, doc = "The fewest road points of an estimate.")
            int minPoints) {}

    private record Seen(Frame frame, FramePose pose) {}

    private record Pending(Seen later, RunContext.Job<RoadGauge.Reading> reading) {}

    private final Options options;
    private final MapView map;
    private final RunContext context;
    private final RoadGauge gauge;
    private final Map<Integer, ScalePoll> pollOfMap = new HashMap<>();
    private @Nullable Seen earlier;
    private @Nullable Pending pending;

    @Inject
    GroundPlaneCorrector(Options options, MapView map, CameraModel camera, RunContext context) {
        if (camera instanceof Rig && context.cameraHeight().isPresent()) {
            throw new InputException(
                    "scaleCorrector 'ground-plane' needs the road ahead in one image, and cannot serve a rig: pick the front camera with --camera FILE#NAME, or use --set scaleCorrector=none");
        }
        OpenCv.load();
        this.options = options;
        this.map = map;
        this.context = context;
        gauge = new RoadGauge(camera, options.agreement(), options.minPoints(), context.seed());
        if (context.cameraHeight().isEmpty()) {
            context.warn(
                    "no camera height is given (--camera-height), so the trajectory is in arbitrary units, not metres");
        }
    }

    @Override
    public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        if (context.cameraHeight().isEmpty()) {
            return Optional.empty();
        }
        Optional<ScaleEstimate> correction = Optional.ofNullable(pending).flatMap(this::collect);
        Seen now = new Seen(frame, pose);
        Seen before = earlier;
        pending = null;
        if (before == null
                || map.mapOf(before.pose().keyframe()) != map.mapOf(pose.keyframe())
                || frame.time() - before.frame().time() > LONGEST_WAIT) {
            earlier = now;
        } else {
            Pose nowFromBefore =
                    pose.keyframeFromCamera().inverse().times(before.pose().poseIn(map, pose.keyframe()));
            pending =
                    new Pending(now, context.start("road", () -> gauge.measure(before.frame(), frame, nowFromBefore)));
        }
        return correction;
    }

    /** Joins the measurement that ran beside this frame. */
    private Optional<ScaleEstimate> collect(Pending due) {
        RoadGauge.Reading reading = due.reading().join();
        earlier = reading.tooSoon() ? earlier : due.later();
        if (reading.height().isEmpty()) {
            return Optional.empty();
        }
        int keyframe = due.later().pose().keyframe();
        return pollOfMap
                .computeIfAbsent(
                        map.mapOf(keyframe),
                        first -> new ScalePoll(
                                options, id -> map.worldFromKeyframe(id).scale(), first))
                .add(
                        keyframe,
                        context.cameraHeight().getAsDouble() / reading.height().getAsDouble());
    }
}
