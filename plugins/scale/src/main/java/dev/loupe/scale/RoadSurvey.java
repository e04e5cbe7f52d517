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
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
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

    private record Pending(int keyframe, RunContext.Job<RoadGauge.Reading> reading) {}

    private final MapView map;
    private final RunContext context;
    private final RoadGauge gauge;
    private final int stride;
    private @Nullable Seen earlier;
    private @Nullable Seen latest;
    private @Nullable Pending pending;
    private int framesWaited;

    /** The logarithms of each keyframe's votes. */
    private final Map<Integer, double[]> logVotes = new HashMap<>();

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

    /** Takes each posed frame, and returns what an earlier measurement found, if anything. */
    @Nullable
    Vote offer(Frame frame, FramePose pose) {
        Seen now = new Seen(frame, pose);
        Vote vote = null;
        if (context.cameraHeight().isPresent() && (pending == null || ++framesWaited >= stride)) {
            vote = pending == null ? null : collect(pending);
            start(now);
        }
        latest = now;
        return vote;
    }

    boolean hasVotes() {
        return !logVotes.isEmpty();
    }

    double[] logVotesAt(int keyframe) {
        return logVotes.getOrDefault(keyframe, new double[0]);
    }

    /** The votes' scatter about the finished map adds to what they cannot show. */
    void stateScales(ScaleCorrector.Recording recording) {
        Map<Integer, DoubleStream.Builder> errorsByMap = new TreeMap<>();
        logVotes.forEach((keyframe, votes) -> {
            if (map.isMetric(keyframe)) {
                double used = Math.log(map.worldFromKeyframe(keyframe).scale());
                DoubleStream.Builder errors =
                        errorsByMap.computeIfAbsent(map.mapOf(keyframe), first -> DoubleStream.builder());
                Arrays.stream(votes).forEach(vote -> errors.add(Math.abs(vote - used)));
            }
        });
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
            Supplier<RoadGauge.Reading> work = () -> gauge.measure(before.frame(), now.frame(), nowFromBefore, height);
            pending = new Pending(pose.keyframe(), context.start("road", work));
        }
    }

    private @Nullable Vote collect(Pending due) {
        RoadGauge.Reading reading = due.reading().join();
        earlier = reading.tooSoon() ? earlier : latest;
        if (Double.isNaN(reading.height())) {
            return null;
        }
        double metresPerUnit = context.cameraHeight().getAsDouble() / reading.height();
        DoubleStream older = Arrays.stream(logVotesAt(due.keyframe()));
        logVotes.put(
                due.keyframe(),
                DoubleStream.concat(older, DoubleStream.of(Math.log(metresPerUnit)))
                        .toArray());
        return new Vote(due.keyframe(), metresPerUnit);
    }
}
