package dev.loupe.cli.bench;

import com.google.common.primitives.Floats;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.track.PointTracker;
import dev.loupe.toolkit.Triangulation;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Frames in a row, through which the first one's points are followed. A point counts as truly found again only if its
 * track also fits the known poses.
 */
final class Stretch {
    /** How many frames after the first the others lie that are compared with it. */
    static final List<Integer> GAPS = List.of(1, 3, 6, 12, 24);

    /** A pair of frames with fewer tracks says too little. */
    static final int MIN_TRACKS = 20;

    private static final int COUNT = 8;
    private static final int WINDOW_PIXELS = 15;
    private static final double MIN_TOLERANCE_PIXELS = 2;

    /** Measured poses are less exact than tracks, so the tolerance grows with the median error, up to this. */
    private static final double MAX_TOLERANCE_PIXELS = 15;

    private final Subject subject;
    private final List<Frame> frames;
    private final List<Image> prepared;
    private final PointTracker tracker;
    private final Map<List<Float>, Map<Integer, float[]>> followed = new HashMap<>();

    private Stretch(Subject subject, List<Frame> frames, PointTracker tracker) {
        this.subject = subject;
        this.frames = frames;
        this.tracker = tracker;
        prepared = frames.stream().map(frame -> tracker.prepare(frame.image())).toList();
    }

    static List<Stretch> of(Subject subject, PointTracker tracker) {
        int longest = Collections.max(GAPS);
        NavigableSet<Integer> starts = subject.alongPath(
                COUNT,
                subject.poses().lastKey() - Math.min(longest, subject.poses().size() / 2));
        NavigableMap<Integer, Frame> frames = subject.read(starts.stream()
                .flatMap(start -> IntStream.rangeClosed(start, start + longest).boxed())
                .collect(Collectors.toCollection(TreeSet::new)));
        return starts.stream()
                .map(start -> IntStream.rangeClosed(start, start + longest)
                        .takeWhile(frames::containsKey)
                        .mapToObj(frames::get)
                        .toList())
                .filter(own -> own.size() > 1)
                .map(own -> new Stretch(subject, own, tracker))
                .toList();
    }

    CameraModel camera() {
        return subject.camera();
    }

    Frame frame(int gap) {
        return frames.get(gap);
    }

    Pose laterFromFirst(int gap) {
        return subject.poseOf(frames.get(gap)).inverse().times(subject.poseOf(frames.get(0)));
    }

    /** By gap, the x and y of each of the first frame's points there, or NaN. Gaps with too few are left out. */
    Map<Integer, float[]> follow(Keypoints points) {
        float[] starts = new float[2 * points.size()];
        for (int i = 0; i < points.size(); i++) {
            starts[2 * i] = points.x(i);
            starts[2 * i + 1] = points.y(i);
        }
        return followed.computeIfAbsent(Floats.asList(starts), fresh -> follow(starts));
    }

    private Map<Integer, float[]> follow(float[] starts) {
        Map<Integer, float[]> byGap = new TreeMap<>();
        float[] places = starts;
        for (int gap = 1; gap < frames.size(); gap++) {
            places = step(places, gap);
            if (GAPS.contains(gap)) {
                float[] fitting = fitting(starts, places, laterFromFirst(gap));
                if (found(fitting).count() >= MIN_TRACKS) {
                    byGap.put(gap, fitting);
                }
            }
        }
        return byGap;
    }

    static IntStream found(float[] places) {
        return IntStream.range(0, places.length / 2).filter(i -> !Float.isNaN(places[2 * i]));
    }

    Vec3 bearing(float[] places, int i) {
        return camera().unproject(places[2 * i], places[2 * i + 1]);
    }

    /** Each point is sought where the known turn would have taken it. */
    private float[] step(float[] places, int gap) {
        Rotation turn =
                laterFromFirst(gap).times(laterFromFirst(gap - 1).inverse()).rotation();
        int[] alive = found(places).toArray();
        float[] from = new float[2 * alive.length];
        float[] guesses = new float[from.length];
        double[] pixel = new double[2];
        for (int n = 0; n < alive.length; n++) {
            System.arraycopy(places, 2 * alive[n], from, 2 * n, 2);
            boolean visible = camera().project(turn.apply(bearing(from, n)), pixel);
            guesses[2 * n] = visible ? (float) pixel[0] : from[2 * n];
            guesses[2 * n + 1] = visible ? (float) pixel[1] : from[2 * n + 1];
        }
        float[] ends = tracker.track(prepared.get(gap - 1), prepared.get(gap), from, guesses, WINDOW_PIXELS);
        float[] next = new float[places.length];
        Arrays.fill(next, Float.NaN);
        found(ends)
                .filter(n -> isInside(ends[2 * n], ends[2 * n + 1]))
                .forEach(n -> System.arraycopy(ends, 2 * n, next, 2 * alive[n], 2));
        return next;
    }

    boolean isInside(double x, double y) {
        return x >= 0 && y >= 0 && x <= camera().width() - 1 && y <= camera().height() - 1;
    }

    /** Without the tracks that lie off their epipolar lines. */
    private float[] fitting(float[] starts, float[] places, Pose laterFromFirst) {
        IntToDoubleFunction error = i -> {
            Vec3 ray = laterFromFirst.rotation().apply(bearing(starts, i));
            Vec3 normal = laterFromFirst.translation().cross(ray).unit();
            Vec3 seen = bearing(places, i);
            return (normal.isFinite() ? Math.abs(normal.dot(seen)) : ray.distanceTo(seen)) / camera().pixelAngle();
        };
        double tolerance = Math.max(
                MIN_TOLERANCE_PIXELS,
                3 * Quantiles.median(found(places).mapToDouble(error).toArray()));
        float[] kept = places.clone();
        found(places)
                .filter(i -> !(error.applyAsDouble(i) <= tolerance && tolerance <= MAX_TOLERANCE_PIXELS))
                .forEach(i -> Arrays.fill(kept, 2 * i, 2 * i + 2, Float.NaN));
        return kept;
    }

    /** In the first camera's frame, by keypoint: the points that the farthest frame sees with some parallax. */
    Map<Integer, Vec3> triangulate(Keypoints points, double minParallax) {
        Map<Integer, Vec3> inFirst = new TreeMap<>();
        follow(points).forEach((gap, places) -> {
            Pose pose = laterFromFirst(gap);
            found(places).forEach(i -> {
                Vec3 first = camera().unproject(points.x(i), points.y(i));
                if (pose.rotation().apply(first).angleTo(bearing(places, i)) >= minParallax
                        && Triangulation.divergence(pose, first, bearing(places, i)) == 0) {
                    inFirst.put(i, Triangulation.twoView(pose.inverse(), bearing(places, i), first));
                }
            });
        });
        return inFirst;
    }
}
