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
record FramePosing(Work work) {
    private static final int FEWEST_LANDMARKS = 15;
    private static final double MAX_ERROR = 1.5;

    /** So many frames are being posed at once, on other threads. */
    private static final int AHEAD = 32;

    /** Each from the observations that its tracker kept. */
    boolean again(PoseRefiner refiner, CameraCorrection correction) {
        List<FramePose> poses = work.recording().poses().stream()
                .filter(pose ->
                        pose.observations().size() >= FEWEST_LANDMARKS && !pose.rotationOnly() && pose.zoom() == 1)
                .toList();
        Deque<RunContext.Job<Optional<FramePose>>> started = new ArrayDeque<>();
        boolean finished = work.forEach("posing frames", poses.size(), n -> {
            FramePose old = poses.get(n);
            PoseProblem problem = problemOf(old, correction);
            started.add(work.context().start("refinePosing", () -> refined(old, problem, refiner)));
            if (started.size() > AHEAD) {
                started.remove().join().ifPresent(work.recording()::place);
            }
        });
        started.forEach(job -> job.join().ifPresent(work.recording()::place));
        return finished;
    }

    private static Optional<FramePose> refined(FramePose old, PoseProblem problem, PoseRefiner refiner) {
        return refiner.refine(problem, old.keyframeFromCamera().inverse(), MAX_ERROR)
                .withInliers(Math.max(FEWEST_LANDMARKS, problem.size() / 2))
                .map(found ->
                        old.withKeyframeFromCamera(found.cameraFromReference().inverse()));
    }

    private PoseProblem problemOf(FramePose pose, CameraCorrection correction) {
        MapStore store = work.store();
        Observations seen = pose.observations();
        Features features = store.keyframe(pose.keyframe()).features();
        Similarity keyframeFromWorld = store.worldFromKeyframe(pose.keyframe()).inverse();
        PoseProblem problem = new PoseProblem(seen.size());
        for (int i = 0; i < seen.size(); i++) {
            int landmark = store.landmarkAt(pose.keyframe(), seen.feature(i));
            if (landmark != MapView.NONE) {
                Vec3 point = keyframeFromWorld.apply(store.pointInWorld(landmark));
                Vec3 bearing = store.lensBend().apply(work.runCamera().unproject(seen.x(i), seen.y(i)));
                problem.addPoint(
                        correction.apply(
                                pose.frame(),
                                seen.x(i),
                                seen.y(i),
                                bearing,
                                point.distanceTo(pose.keyframeFromCamera().translation())),
                        features.sigma(seen.feature(i)),
                        point);
            }
        }
        return problem;
    }

    /** Each lost frame, first where the frames on either side of it are. */
    boolean lost(Relocalizer relocalizer, Function<Frame, Features> extractor) {
        NavigableMap<Integer, Integer> keyframeOf = new TreeMap<>();
        work.recording().poses().forEach(pose -> keyframeOf.put(pose.frame(), pose.keyframe()));
        List<Integer> lost = work.recording().lostFrames();
        return work.forEach("posing lost frames", lost.size(), n -> {
            Frame frame = work.recording().lostFrame(lost.get(n));
            List<Integer> beside = Stream.of(
                            keyframeOf.lowerEntry(frame.index()), keyframeOf.higherEntry(frame.index()))
                    .filter(Objects::nonNull)
                    .map(Map.Entry::getValue)
                    .toList();
            relocalizer
                    .relocalize(
                            frame,
                            extractor.apply(frame).bent(work.store().lensBend()),
                            beside,
                            work.options().minInliers())
                    .ifPresent(found -> {
                        work.recording().place(found.pose());
                        keyframeOf.put(frame.index(), found.pose().keyframe());
                    });
        });
    }
}
