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
import java.util.ArrayList;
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
        RoadGauge gauge = new RoadGauge(camera, MAX_HEIGHT_DISAGREEMENT, MIN_ROAD_POINTS, context.seed());
        survey = new RoadSurvey("road", gauge, options.stride(), map, context);
    }

    @Override
    public void conclude(Recording recording) {
        survey.stateScales(recording);
    }

    @Override
    public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        RoadSurvey.Vote vote = survey.offer(frame, pose);
        if (vote != null) {
            votesInMap.merge(map.mapOf(vote.keyframe()), 1, Integer::sum);
        }
        int newest = pose.keyframe();
        if (newest < lastSolved + KEYFRAMES_BETWEEN_SOLUTIONS
                || votesInMap.getOrDefault(map.mapOf(newest), 0) < MIN_VOTES) {
            return Optional.empty();
        }
        lastSolved = newest;
        boolean metric = map.isMetric(newest);
        if (!metric && !survey.isSteady(newest)) {
            return Optional.empty();
        }
        List<Integer> stretch = stretchTo(newest, metric);
        List<double[]> votes = stretch.stream().map(survey::logVotesAt).toList();
        boolean measured = votes.stream().anyMatch(own -> own.length > 0);
        boolean whole = stretch.get(0) == map.mapOf(newest);
        boolean free = stretch.size() - 1 > rigid || (whole && stretch.size() > 1);
        boolean settled = metric && !(whole && measured);
        return (metric ? free : measured) ? Optional.of(smooth(stretch, votes, settled)) : Optional.empty();
    }

    /** The way that was tracked to a keyframe. In a metric map it ends at any other link: a loop must stay closed. */
    private List<Integer> stretchTo(int newest, boolean metric) {
        List<Integer> stretch = new ArrayList<>();
        for (int keyframe = newest; keyframe != MapView.NONE; keyframe = ScaleSmoother.parentOf(map, keyframe)) {
            stretch.add(0, keyframe);
            if (metric && (stretch.size() > window || reachesBack(keyframe))) {
                break;
            }
        }
        return stretch;
    }

    private boolean reachesBack(int keyframe) {
        return map.links(keyframe).stream().anyMatch(link -> link.other(keyframe) < keyframe - rigid);
    }

    /** A {@code settled} stretch's first keyframe keeps its scale. */
    private ScaleEstimate smooth(List<Integer> stretch, List<double[]> votes, boolean settled) {
        double known = map.worldFromKeyframe(stretch.get(0)).scale();
        double[] wander = ScaleSmoother.wander(map, stretch, options.wander());
        double[] course = ScaleSmoother.solve(
                votes, wander, settled ? OptionalDouble.of(Math.log(known)) : OptionalDouble.empty());
        // The keyframes that are still being adjusted must fit together exactly.
        int rigidFrom = Math.max(0, course.length - rigid);
        double mean = Arrays.stream(course, rigidFrom, course.length).average().orElseThrow();
        Arrays.fill(course, rigidFrom, course.length, mean);
        SortedMap<Integer, Double> metres = new TreeMap<>();
        IntStream.range(settled ? 1 : 0, course.length).forEach(k -> metres.put(stretch.get(k), Math.exp(course[k])));
        if (!settled) {
            // An older map that the stretch's was joined to grows alike.
            int oldest = map.mapOf(stretch.get(0));
            metres.putIfAbsent(oldest, map.worldFromKeyframe(oldest).scale() * Math.exp(course[0]) / known);
        }
        return new ScaleEstimate.Gradual(metres, MetricScale.CAMERA_HEIGHT);
    }
}
