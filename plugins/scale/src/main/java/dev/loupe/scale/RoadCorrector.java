package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.api.telemetry.MetricScale;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Keeps a map in metres with no steps: the road's heights are pooled into one smooth course of the scale. */
@Part(
        name = "road",
        doc = "Metres from the camera's height above the road, as a soft constraint on every recent keyframe's scale.")
final class RoadCorrector implements ScaleCorrector {
    /** The share within which the plane and the homography must agree on a height. */
    private static final double MAX_HEIGHT_DISAGREEMENT = 0.05;

    private static final int MIN_ROAD_POINTS = 15;
    private static final int MIN_VOTES = 3;
    private static final int KEYFRAMES_BETWEEN_SOLUTIONS = 2;

    record Options(
            @Option(
                    value = "4",
                    min = 1,
                    max = 100,
                    doc = "The number of frames from one measurement of the road to the next.")
            int stride,

            @Option(
                    value = "" + ScaleSmoother.WANDER,
                    min = 1e-5,
                    max = 1,
                    doc = "The share by which the map's scale is expected to wander at a keyframe.")
            double wander,

            @Option(value = "100", min = 2, max = 10_000, doc = "How many of the latest keyframes are revised.")
            int window,

            @Option(
                    value = "18",
                    min = 1,
                    max = 1000,
                    doc = "How many of the latest keyframes share one scale, unless the mapper's window is larger.")
            int rigid) {}

    private final Options options;
    private final MapView map;
    private final RoadSurvey survey;
    private final Map<Integer, double[]> votesAt = new HashMap<>();
    private final Map<Integer, Integer> votesInMap = new HashMap<>();
    private final int rigid;
    private final int window;
    private int lastSolved;

    @Inject
    RoadCorrector(Options options, MapView map, Optional<Mapper> mapper, CameraModel camera, RunContext context) {
        rigid = Math.max(options.rigid(), mapper.map(Mapper::windowSize).orElse(0));
        window = options.window() + rigid - options.rigid();
        this.options = options;
        this.map = map;
        survey = new RoadSurvey(
                "road",
                new RoadGauge(camera, MAX_HEIGHT_DISAGREEMENT, MIN_ROAD_POINTS, context.seed()),
                options.stride(),
                map,
                context);
    }

    @Override
    public void conclude(Recording recording) {
        survey.stateScales(recording);
    }

    @Override
    public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        survey.offer(frame, pose).ifPresent(vote -> {
            double[] old = votesAt.getOrDefault(vote.keyframe(), new double[0]);
            double[] more = Arrays.copyOf(old, old.length + 1);
            more[old.length] = Math.log(vote.metresPerUnit());
            votesAt.put(vote.keyframe(), more);
            votesInMap.merge(map.mapOf(vote.keyframe()), 1, Integer::sum);
        });
        int newest = pose.keyframe();
        if (newest < lastSolved + KEYFRAMES_BETWEEN_SOLUTIONS
                || votesInMap.getOrDefault(map.mapOf(newest), 0) < MIN_VOTES) {
            return Optional.empty();
        }
        lastSolved = newest;
        int first = firstFree(newest);
        return first < 0 ? Optional.empty() : Optional.of(smooth(first, newest));
    }

    /**
     * The start of the latest keyframes that are linked to the rest by one end alone, or -1: a loop must stay closed.
     */
    private int firstFree(int newest) {
        boolean metric = map.isMetric(newest);
        int first = newest;
        while (first > 0
                && map.mapOf(first - 1) == map.mapOf(newest)
                && (!metric || (newest - first < window && !reachesBack(first)))) {
            first--;
        }
        return newest - first > rigid || !metric || (first == map.mapOf(newest) && !reachesBack(first)) ? first : -1;
    }

    private boolean reachesBack(int keyframe) {
        return map.links(keyframe).stream().anyMatch(link -> link.other(keyframe) < keyframe - rigid);
    }

    private ScaleEstimate smooth(int first, int newest) {
        List<double[]> votes = IntStream.rangeClosed(first, newest)
                .mapToObj(keyframe -> votesAt.getOrDefault(keyframe, new double[0]))
                .toList();
        boolean settled = map.isMetric(newest)
                && (first > map.mapOf(newest) || votes.stream().allMatch(none -> none.length == 0));
        double known = Math.log(map.worldFromKeyframe(first).scale());
        double[] wander = ScaleSmoother.wander(map, first, newest, options.wander());
        double[] course =
                ScaleSmoother.solve(votes, wander, settled ? OptionalDouble.of(known) : OptionalDouble.empty());
        // The keyframes that are still being adjusted must fit together exactly.
        int rigidFrom = Math.max(0, course.length - rigid);
        double mean = Arrays.stream(course, rigidFrom, course.length).average().orElseThrow();
        Arrays.fill(course, rigidFrom, course.length, mean);
        SortedMap<Integer, Double> metres = new TreeMap<>();
        IntStream.range(settled ? 1 : 0, course.length).forEach(k -> metres.put(first + k, Math.exp(course[k])));
        return new ScaleEstimate.Gradual(metres, MetricScale.CAMERA_HEIGHT);
    }
}
