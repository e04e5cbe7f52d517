package dev.loupe.refinement;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.track.Relocalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Poses the frames that are no keyframes against the refined map. */
record FramePosing(RefinementContext context) {
    private static final int MIN_LANDMARKS = 15;
    private static final double MAX_ERROR_SIGMAS = 1.5;

    /** The number of frames that other threads are posing at once. */
    private static final int FRAMES_AHEAD = 32;

    /** Each from the observations that its tracker kept. */
    void poseAgain(PoseRefiner refiner, CorrectedBearings bearings) {
        Refiner.Recording recording = context.recording();
        List<FramePose> poses = recording.poses().stream()
                .filter(pose -> pose.observations().size() >= MIN_LANDMARKS && !pose.rotationOnly() && pose.zoom() == 1)
                .toList();
        Deque<RunContext.Job<Optional<FramePose>>> started = new ArrayDeque<>();
        context.forEach("posing frames", poses.size(), n -> {
            FramePose old = poses.get(n);
            PoseProblem problem = problemOf(old, bearings);
            started.add(context.run().start("refinePosing", () -> refined(old, problem, refiner)));
            if (started.size() > FRAMES_AHEAD) {
                started.remove().join().ifPresent(recording::place);
            }
        });
        started.forEach(job -> job.join().ifPresent(recording::place));
    }

    private static Optional<FramePose> refined(FramePose old, PoseProblem problem, PoseRefiner refiner) {
        return refiner.refine(problem, old.keyframeFromCamera().inverse(), MAX_ERROR_SIGMAS)
                .withInliers(Math.max(MIN_LANDMARKS, problem.size() / 2))
                .map(found ->
                        old.withKeyframeFromCamera(found.cameraFromReference().inverse()));
    }

    private PoseProblem problemOf(FramePose pose, CorrectedBearings bearings) {
        MapStore store = context.store();
        Observations seen = pose.observations();
        Features features = store.keyframe(pose.keyframe()).features();
        Similarity keyframeFromWorld = store.worldFromKeyframe(pose.keyframe()).inverse();
        PoseProblem problem = new PoseProblem(seen.size());
        for (int i = 0; i < seen.size(); i++) {
            int landmark = store.landmarkAt(pose.keyframe(), seen.feature(i));
            if (landmark != MapView.NONE) {
                Vec3 point = keyframeFromWorld.apply(store.pointInWorld(landmark));
                double range = point.distanceTo(pose.keyframeFromCamera().translation());
                Vec3 bearing = bearings.ofPixel(pose.frame(), seen.x(i), seen.y(i), range);
                problem.addPoint(bearing, features.sigma(seen.feature(i)), point);
            }
        }
        return problem;
    }

    /** Each lost frame is sought first where the frames on either side of it are. */
    void poseLost(Relocalizer relocalizer, Function<Frame, Features> extractor) {
        Refiner.Recording recording = context.recording();
        NavigableMap<Integer, Integer> keyframeOf = new TreeMap<>();
        recording.poses().forEach(pose -> keyframeOf.put(pose.frame(), pose.keyframe()));
        List<Integer> lost = recording.lostFrames();
        context.forEach("posing lost frames", lost.size(), n -> {
            Frame frame = recording.lostFrame(lost.get(n));
            List<Integer> beside = Stream.of(
                            keyframeOf.lowerEntry(frame.index()), keyframeOf.higherEntry(frame.index()))
                    .filter(Objects::nonNull)
                    .map(Map.Entry::getValue)
                    .toList();
            Features features = extractor.apply(frame).bent(context.store().lensBend());
            Optional<Relocalizer.Location> found = relocalizer.relocalize(
                    frame, features, beside, context.options().minInliers());
            if (found.isPresent()) {
                recording.place(found.get().pose());
                keyframeOf.put(frame.index(), found.get().pose().keyframe());
            }
        });
    }
}
