package dev.loupe.runtime.internal.run;

import com.google.common.primitives.Floats;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.runtime.FrameTrace;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Traces what the calls between parts show, so that a tracker which records nothing itself can still be followed. */
final class CallTrace {
    private static final String INLIERS = "inliers";
    private static final String KEYFRAME = "keyframe";

    private record Solved(PoseProblem problem, PoseEstimate.Found found) {}

    private final Tracer trace;
    private final CameraModel camera;

    /** The tracker's, in this frame. */
    private final Deque<Solved> poses = new ConcurrentLinkedDeque<>();

    CallTrace(Tracer trace, CameraModel camera) {
        this.trace = trace;
        this.camera = camera;
    }

    void see(ExtensionPoint slot, @Nullable ExtensionPoint caller, Object[] arguments, Object answer) {
        if (!trace.isOn()) {
            return;
        }
        boolean tracking = caller == ExtensionPoint.TRACKER;
        if (answer instanceof Keypoints found && tracking) {
            trace.count("keypoints", found.size());
            if (!(camera instanceof Rig)) {
                float[] pixels = new float[2 * found.size()];
                for (int i = 0; i < found.size(); i++) {
                    pixels[2 * i] = found.x(i);
                    pixels[2 * i + 1] = found.y(i);
                }
                trace.points("keypoints", pixels);
            }
        } else if (answer instanceof Matches matches) {
            trace.count(tracking ? "matches" : "matches of other parts", matches.size());
        } else if (answer instanceof PoseEstimate.Found found
                && tracking
                && arguments[0] instanceof PoseProblem problem) {
            poses.add(new Solved(problem, found));
        } else if (slot == ExtensionPoint.KEYFRAME_POLICY
                && answer.equals(true)
                && arguments.length == 2
                && arguments[0] instanceof KeyframePolicy.State state) {
            trace.note(KEYFRAME, why(state, (KeyframePolicy.Limits) arguments[1]));
        }
    }

    private static String why(KeyframePolicy.State state, KeyframePolicy.Limits limits) {
        if (state.baseline() >= limits.baseline()) {
            return String.format(Locale.ROOT, "the camera moved %.0f %% of the scene's range", 100 * state.baseline());
        }
        if (state.turn() >= limits.turn()) {
            return String.format(Locale.ROOT, "the camera turned %.1f degrees", Math.toDegrees(state.turn()));
        }
        return state.inliers() < Math.max(limits.share() * state.mostInliers(), limits.fewestInliers())
                ? "the inliers fell from " + state.mostInliers() + " to " + state.inliers()
                : "the keyframe policy asked for one after " + state.frames() + " frames";
    }

    /** After the tracker's step. It fills in only what the tracker has not recorded. */
    void tracked(Optional<FramePose> pose, boolean addedKeyframe) {
        if (!trace.isOn()) {
            return;
        }
        FrameTrace entries = trace.entries();
        if (addedKeyframe) {
            entries.notes().putIfAbsent(KEYFRAME, "the tracker's own rule");
        } else {
            entries.notes().computeIfPresent(KEYFRAME, (name, why) -> "none was added, although " + why);
        }
        if (pose.isEmpty()) {
            trace.note("search", "none found a pose");
        } else {
            trace.value(INLIERS, pose.get().inliers());
            if (!poses.isEmpty() && !entries.points().containsKey(INLIERS)) {
                // A tracker may have posed earlier frames too.
                draw(poses.stream()
                        .filter(solved ->
                                solved.found.inlierCount() == pose.get().inliers())
                        .findFirst()
                        .orElse(poses.getLast()));
            }
        }
        poses.clear();
    }

    private void draw(Solved solved) {
        PoseProblem problem = solved.problem;
        Supplier<IntStream> all = () -> IntStream.range(0, problem.size());
        trace.points(INLIERS, pixels(all.get().filter(solved.found::isInlier).mapToObj(problem::bearing)));
        trace.points(
                "outliers",
                pixels(all.get().filter(i -> !solved.found.isInlier(i)).mapToObj(problem::bearing)));
        trace.value("outliers", problem.size() - solved.found.inlierCount());
        trace.lines(
                "matches",
                pixels(all.get()
                        .filter(i -> problem.referenceBearing(i).isFinite())
                        .boxed()
                        .flatMap(i -> Stream.of(problem.referenceBearing(i), problem.bearing(i)))));
    }

    private float[] pixels(Stream<Vec3> bearings) {
        double[] pixel = new double[2];
        return Floats.toArray(bearings.flatMap(bearing -> camera.project(bearing, pixel)
                        ? Stream.of(pixel[0], pixel[1])
                        : Stream.of(Double.NaN, Double.NaN))
                .toList());
    }
}
