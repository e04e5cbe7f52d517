package dev.loupe.calibration;

import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.calibration.MapSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses the parts of a map that say most about its camera: the windows that turn most, since straight travel cannot
 * tell a focal length from the depth of the scene. Short windows converge from a poor start; long ones are more exact.
 */
enum Sampling {
    SHORT(3, 5, 900),
    QUICK(6, 14, 4000),
    THIN(16, 12, 1200),
    GLANCE(4, 14, 1200),
    BROAD(20, 12, 8000),
    FINE(6, 48, 14_000);

    private static final double ZOOM_WEIGHT = 30;
    private static final int MIN_VIEWS = 3;
    private static final int MIN_LANDMARKS_PER_KEYFRAME = 20;
    private static final int MAX_LANDMARKS_PER_KEYFRAME = 150;
    private static final int KEYFRAMES_PER_FRAME = 6;
    private static final int LANDMARKS_PER_FRAME = 80;

    private record Candidate(int[] keyframes, double turn) {}

    private final int maxWindows;
    private final int size;
    private final int observations;

    Sampling(int maxWindows, int size, int observations) {
        this.maxWindows = maxWindows;
        this.size = size;
        this.observations = observations;
    }

    /** Whether a pass has only localised its frames in a saved map. */
    static boolean isLocalised(MapView map, CameraEstimator.Pass pass) {
        return pass.firstKeyframe() > 0 && pass.firstKeyframe() == map.keyframeCount();
    }

    /** The pass's keyframes; or, if it has only localised, evenly spaced frames. */
    MapSample of(MapView map, CameraEstimator.Pass pass) {
        if (!isLocalised(map, pass)) {
            return of(map, pass.firstKeyframe(), frame -> 1);
        }
        List<FramePose> all = pass.poses().stream()
                .filter(pose -> pose.observations().size() >= MIN_LANDMARKS_PER_KEYFRAME)
                .toList();
        int count = Math.min(all.size(), observations / (LANDMARKS_PER_FRAME * MIN_VIEWS));
        List<FramePose> frames = IntStream.range(0, count)
                .mapToObj(n -> all.get((int) ((n + 0.5) * all.size() / count)))
                .toList();
        return MapSample.ofFrames(map, frames, KEYFRAMES_PER_FRAME, LANDMARKS_PER_FRAME);
    }

    /** Windows in which the {@code zoom} changes come first. */
    MapSample of(MapView map, int firstKeyframe, IntToDoubleFunction zoom) {
        List<Candidate> candidates = new ArrayList<>();
        for (int keyframe = firstKeyframe; keyframe < map.keyframeCount(); keyframe += Math.max(1, size / 6)) {
            int[] near = map.neighbourhood(keyframe, size);
            double[] logs = new double[near.length];
            Arrays.setAll(
                    logs, i -> Math.log(zoom.applyAsDouble(map.keyframe(near[i]).frame())));
            double mean = Arrays.stream(logs).average().orElse(0);
            double zoomSpread =
                    Arrays.stream(logs).map(log -> Math.abs(log - mean)).sum();
            candidates.add(new Candidate(near, spread(map, near) + ZOOM_WEIGHT * zoomSpread));
        }
        candidates.sort(Comparator.comparingDouble(candidate -> -candidate.turn()));
        List<Window> windows = new ArrayList<>();
        BitSet taken = new BitSet();
        for (int i = 0; i < candidates.size() && windows.size() < maxWindows; i++) {
            int[] near = candidates.get(i).keyframes();
            if (near.length >= MIN_VIEWS
                    && 3 * Arrays.stream(near).filter(taken::get).count() < near.length) {
                windows.add(map.window(near[0], size, 0));
                Arrays.stream(near).forEach(taken::set);
            }
        }
        int keyframes = windows.stream().mapToInt(Window::keyframeCount).sum();
        int landmarks = Math.min(MAX_LANDMARKS_PER_KEYFRAME, observations / Math.max(1, keyframes));
        return MapSample.of(map, windows, MIN_VIEWS, Math.max(MIN_LANDMARKS_PER_KEYFRAME, landmarks));
    }

    /** The summed distances of the optical axes from their mean. */
    private static double spread(MapView map, int[] keyframes) {
        List<Vec3> axes = Arrays.stream(keyframes)
                .mapToObj(id -> map.worldFromKeyframe(id).rotation().apply(new Vec3(0, 0, 1)))
                .toList();
        Vec3 mean = axes.stream().reduce(Vec3.ZERO, Vec3::plus).times(1.0 / axes.size());
        return axes.stream().mapToDouble(mean::distanceTo).sum();
    }
}
