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
import dev.loupe.api.telemetry.ScaleComparison;
import dev.loupe.api.telemetry.ScaleComparison.Claim;
import dev.loupe.api.verdict.Reason;
import dev.loupe.opencv.OpenCv;
import dev.loupe.toolkit.loop.ScaleDrift;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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

    /** From one vote to the next, in shares. A road's votes scatter far less, even with kerbs and parked cars. */
    private static final double MAX_VOTE_SCATTER = 3 * ScaleSmoother.VOTE_SIGMA;

    /** So many votes are in before a corrector has changed a saved map's scale. */
    private static final int FIRST_VOTES = 3;

    /** The figure that says how much of the scale's sigma is the focal length's. */
    static final String FOCAL_SIGMA = "road.focalSigma";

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
    private final Map<Integer, double[]> logVotes = new TreeMap<>();

    /** The metres in the world's unit by each of the first votes, if the map had a saved scale then. */
    private final List<Double> savedScaleVotes = new ArrayList<>();

    private int voteCount;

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

    /** Whether a map's votes scatter no more than a road's. */
    boolean isSteady(int keyframe) {
        return !(scatter(keyframe) > MAX_VOTE_SCATTER);
    }

    /** The sigma of a vote, from the steps between them: unlike their spread, those are free of the map's drift. */
    private double scatter(int keyframe) {
        double[] votes = Arrays.stream(map.members(keyframe))
                .mapToObj(this::logVotesAt)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        // The median step of a normal variable is about its sigma.
        return votes.length < FIRST_VOTES
                ? 0
                : Quantiles.median(votes.length - 1, i -> Math.abs(votes[i + 1] - votes[i]));
    }

    /** States the sigma of each map that the road has given its metres, and reports votes that are no road's. */
    void stateScales(ScaleCorrector.Recording recording) {
        for (int first : logVotes.keySet().stream().map(map::mapOf).distinct().toList()) {
            MetricScale known = recording.scaleOf(first).orElse(MetricScale.of(MetricScale.CAMERA_HEIGHT, Double.NaN));
            if (map.isMetric(first)
                    && known.source().equals(MetricScale.CAMERA_HEIGHT)
                    && Double.isNaN(known.sigma())) {
                double focal = recording.focalSigma();
                MetricScale stated = known.withSource(MetricScale.CAMERA_HEIGHT, Math.hypot(sigma(first), focal));
                recording.state(first, focal > 0 ? stated.withFigure(FOCAL_SIGMA, focal) : stated);
            }
            if (!isSteady(first)) {
                context.doubt(Reason.doubtful(
                        "road-misfit",
                        String.format(
                                Locale.ROOT,
                                "in the map that begins at frame %d, the camera's height above the road scatters by %.0f %%,"
                                        + " so %s. --camera-height needs a vehicle's camera that sees level road ahead;"
                                        + " otherwise use --gps, --speed or --distance",
                                map.keyframe(first).frame(),
                                100 * scatter(first),
                                map.isMetric(first) ? "its metres may be wrong" : "it gets no metres from the road")));
            }
        }
        compareWithSavedScale(recording);
    }

    /** The votes' scatter about the finished map adds to what they cannot show, and so does drift between them. */
    private double sigma(int first) {
        double[] errors = Arrays.stream(map.members(first))
                .boxed()
                .flatMapToDouble(keyframe -> Arrays.stream(logVotesAt(keyframe))
                        .map(vote -> Math.abs(
                                vote - Math.log(map.worldFromKeyframe(keyframe).scale()))))
                .toArray();
        double drift = new ScaleDrift(map, first).beyond(logVotes::containsKey);
        return Math.hypot(Math.hypot(HEIGHT_SIGMA, drift), Quantiles.of(errors, 0.68) / Math.sqrt(errors.length));
    }

    /** For a run that found the saved map at once. A later join compares the two scales itself. */
    private void compareWithSavedScale(ScaleCorrector.Recording recording) {
        if (savedScaleVotes.size() < FIRST_VOTES) {
            return;
        }
        int keyframe = logVotes.keySet().iterator().next();
        MetricScale saved = recording.scaleOf(keyframe).orElseThrow();
        double sigma = Math.hypot(Math.hypot(HEIGHT_SIGMA, ScaleSmoother.VOTE_SIGMA), recording.focalSigma());
        ScaleComparison both = ScaleComparison.keeping(
                new Claim(saved.source(), "the saved map's " + saved.source(), 1, saved.sigma()),
                new Claim(
                        MetricScale.CAMERA_HEIGHT,
                        "the camera height",
                        Quantiles.median(FIRST_VOTES, savedScaleVotes::get),
                        sigma));
        both.reason(map, keyframe).ifPresent(context::doubt);
        recording.state(keyframe, saved.withSource(saved.source(), both.sigma()));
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
        boolean saved = map.scaleOf(due.keyframe())
                .filter(scale -> !Double.isNaN(scale.sigma()))
                .isPresent();
        if (++voteCount <= FIRST_VOTES && saved) {
            savedScaleVotes.add(
                    metresPerUnit / map.worldFromKeyframe(due.keyframe()).scale());
        }
        DoubleStream older = Arrays.stream(logVotesAt(due.keyframe()));
        logVotes.put(
                due.keyframe(),
                DoubleStream.concat(older, DoubleStream.of(Math.log(metresPerUnit)))
                        .toArray());
        return new Vote(due.keyframe(), metresPerUnit);
    }
}
