package dev.loupe.scale;

import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures the road between pairs of frames, each beside the frames that follow it. */
final class RoadSurvey {
    /** An earlier frame is given up if the camera has not travelled far enough by then. */
    private static final double MAX_WAIT_SECONDS = 1;

    /** The share by which a measured height is taken to be off, with the load and the camber of the road. */
    private static final double HEIGHT_SIGMA = 0.02;

    /** The metres in a keyframe's unit, which no later correction changes. */
    record Vote(int keyframe, double metresPerUnit) {}

    private record Seen(Frame frame, FramePose pose) {}

    private record Pending(Seen later, RunContext.Job<RoadGauge.Reading> reading) {}

    private final MapView map;
    private final RunContext context;
    private final RoadGauge gauge;
    private final int stride;
    private @Nullable Seen earlier;
    private @Nullable Seen latest;
    private @Nullable Pending pending;
    private int framesWaited;
    private final List<Vote> votes = new ArrayList<>();

    /** At most every {@code stride}th frame is measured; {@code part} names the corrector in messages. */
    RoadSurvey(String part, RoadGauge gauge, int stride, MapView map, RunContext context) {
        if (context.cameraHeight().isEmpty()
                && IntStream.range(0, map.keyframeCount()).noneMatch(map::isMetric)) {
            context.warn("no camera height is given (--camera-height), so the trajectory is in arbitrary units,"
                    + " not metres, unless a sensor or a distance gives them");
        }
        if (context.cameraHeight().isPresent() && gauge.camera() instanceof Rig) {
            throw new InputException(
                    "scaleCorrector '" + part
                            + "' needs the road ahead in one image, and cannot serve a rig: pick the front camera with --camera FILE#NAME, or use --set scaleCorrector=none");
        }
        OpenCv.load();
        this.gauge = gauge;
        this.stride = stride;
        this.map = map;
        this.context = context;
    }

    /** Takes each posed frame, and returns what an earlier measurement found. */
    Optional<Vote> offer(Frame frame, FramePose pose) {
        Seen now = new Seen(frame, pose);
        Optional<Vote> vote = Optional.empty();
        if (context.cameraHeight().isPresent() && (pending == null || ++framesWaited >= stride)) {
            if (pending != null) {
                vote = collect(pending);
                vote.ifPresent(votes::add);
            }
            start(now);
        }
        latest = now;
        return vote;
    }

    List<Vote> votes() {
        return List.copyOf(votes);
    }

    /** The votes' scatter about the finished map adds to what they cannot show. */
    void stateScales(ScaleCorrector.Recording recording) {
        Map<Integer, DoubleStream.Builder> errorsByMap = new TreeMap<>();
        for (Vote vote : votes) {
            if (map.isMetric(vote.keyframe())) {
                double ratio = vote.metresPerUnit()
                        / map.worldFromKeyframe(vote.keyframe()).scale();
                errorsByMap
                        .computeIfAbsent(map.mapOf(vote.keyframe()), first -> DoubleStream.builder())
                        .add(Math.abs(Math.log(ratio)));
            }
        }
        errorsByMap.forEach((first, builder) -> {
            double[] errors = builder.build().toArray();
            double sigma = Math.hypot(HEIGHT_SIGMA, Quantiles.of(errors, 0.68) / Math.sqrt(errors.length));
            MetricScale known = recording.scaleOf(first).orElse(MetricScale.of(MetricScale.CAMERA_HEIGHT, Double.NaN));
            if (known.source().equals(MetricScale.CAMERA_HEIGHT) && Double.isNaN(known.sigma())) {
                recording.state(first, known.withSource(MetricScale.CAMERA_HEIGHT, sigma));
            }
        });
    }

    private void start(Seen now) {
        Seen before = earlier;
        FramePose pose = now.pose();
        pending = null;
        framesWaited = 0;
        if (before == null
                || map.mapOf(before.pose().keyframe()) != map.mapOf(pose.keyframe())
                || now.frame().time() - before.frame().time() > MAX_WAIT_SECONDS) {
            earlier = now;
        } else {
            Pose nowFromBefore =
                    pose.keyframeFromCamera().inverse().times(before.pose().poseIn(map, pose.keyframe()));
            double metresPerUnit = map.isMetric(pose.keyframe())
                    ? map.worldFromKeyframe(pose.keyframe()).scale()
                    : Double.NaN;
            double height = context.cameraHeight().getAsDouble() / metresPerUnit;
            pending = new Pending(
                    now,
                    context.start("road", () -> gauge.measure(before.frame(), now.frame(), nowFromBefore, height)));
        }
    }

    private Optional<Vote> collect(Pending due) {
        RoadGauge.Reading reading = due.reading().join();
        earlier = reading.tooSoon() ? earlier : latest;
        if (reading.height().isEmpty()) {
            return Optional.empty();
        }
        double metresPerUnit =
                context.cameraHeight().getAsDouble() / reading.height().getAsDouble();
        return Optional.of(new Vote(due.later().pose().keyframe(), metresPerUnit));
    }
}
