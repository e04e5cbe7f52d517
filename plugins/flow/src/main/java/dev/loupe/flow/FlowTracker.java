package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Tracker;
import dev.loupe.tracking.Locator;
import jakarta.inject.Inject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows corners by optical flow, and needs descriptors only at keyframes. */
@Part(
        name = "flow",
        doc =
                "Follows corners by optical flow, aligned to their first patch at keyframes; measures orientation from the first frame.")
final class FlowTracker implements Tracker, AutoCloseable {
    /** The radius of a search by descriptors, in radians. */
    private static final double SEARCH = 0.05;

    /** That search finds some inliers even after a cut, so it needs so many times the fewest. */
    private static final double BEYOND_CHANCE = 1.6;

    private final Odometry.Tools tools;

    private final Set<Picture> unreleased = ConcurrentHashMap.newKeySet();
    private @Nullable Odometry odometry;
    /** The frames since the last pose. If the old map is not found again, the new one starts with them. */
    private final Deque<Picture> unposed = new ArrayDeque<>();

    private int mostCorners;

    @Inject
    FlowTracker(
            FlowOptions options,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @Needs(Capability.POSE_FROM_POINTS) PoseSolver solver,
            MapStore store,
            CameraModel camera) {
        tools = new Odometry.Tools(
                store,
                camera,
                new OpticalFlow(options.flowWindow()),
                new KeyframeMaker(store, detector, descriptor, camera, options),
                new Refinder(store, matcher, solver, camera, options),
                new Locator(
                        matcher, solver, SEARCH / camera.pixelAngle(), 4, (int) (BEYOND_CHANCE * options.minInliers())),
                options);
    }

    @Override
    public Step prepare(Frame frame) {
        Picture picture = Picture.of(frame);
        unreleased.add(picture);
        return () -> {
            List<Picture> held = new ArrayList<>(unposed);
            held.add(picture);
            Optional.ofNullable(odometry).map(Odometry::previous).ifPresent(held::add);
            List<FramePose> poses = track(picture);
            held.stream()
                    .filter(used -> !unposed.contains(used) && (odometry == null || !used.equals(odometry.previous())))
                    .forEach(this::release);
            return poses;
        };
    }

    private void release(Picture picture) {
        unreleased.remove(picture);
        picture.detail().release();
    }

    @Override
    public void close() {
        unreleased.forEach(this::release);
    }

    private List<FramePose> track(Picture picture) {
        Odometry current = odometry;
        List<FramePose> poses = current == null ? List.of() : current.track(picture);
        if (!poses.isEmpty()) {
            unposed.clear();
            return poses;
        }
        unposed.add(picture);
        if (current != null
                && current.hasBegun()
                && unposed.size() <= tools.options().patience()) {
            return poses;
        }
        return startMap(unposed.remove()) ? catchUp() : poses;
    }

    private List<FramePose> catchUp() {
        List<Picture> waiting = List.copyOf(unposed);
        unposed.clear();
        return waiting.stream().flatMap(picture -> track(picture).stream()).toList();
    }

    private boolean startMap(Picture picture) {
        Features features = tools.maker().describe(picture, List.of());
        mostCorners = Math.max(mostCorners, features.size());
        boolean enough = features.size() >= 3 * tools.options().minInliers();
        if (enough) {
            odometry = new Odometry(tools, picture, features);
        }
        return enough;
    }

    @Override
    public String whyNoMap() {
        return odometry == null
                ? "the frames have too little texture: " + mostCorners + " corners at most"
                : "no two frames in a row have enough in common";
    }
}
