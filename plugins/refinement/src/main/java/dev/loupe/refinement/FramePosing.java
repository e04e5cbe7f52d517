package dev.loupe.refinement;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Poses the tracked frames that no adjustment reaches against the refined map. */
record FramePosing(RefinementContext context) {
    private static final int MIN_LANDMARKS = 15;
    private static final double MAX_ERROR_SIGMAS = 1.5;

    /** The number of frames that other threads are posing at once. */
    private static final int FRAMES_AHEAD = 32;

    /** The number of keyframes, facing the same way, that are tried for an early one. */
    private static final int MAX_HINTS = 6;

    /**
     * Each of some frames, from the observations that its tracker kept. That measures a position which was held.
     * Returns the frames that they do not fit.
     */
    BitSet poseAgain(Predicate<FramePose> which, PoseRefiner refiner, CorrectedBearings bearings) {
        Refiner.Recording recording = context.recording();
        List<FramePose> poses = recording.poses().stream()
                .filter(pose -> pose.observations().size() >= MIN_LANDMARKS && which.test(pose) && pose.zoom() == 1)
                .toList();
        BitSet unfitting = new BitSet();
        context.forEachAhead("posing frames", poses.size(), FRAMES_AHEAD, n -> {
            PoseProblem problem = problemOf(poses.get(n), bearings);
            var job = context.run().start("refinePosing", () -> refined(poses.get(n), problem, refiner));
            return () -> job.join()
                    .ifPresentOrElse(
                            recording::place, () -> unfitting.set(poses.get(n).frame()));
        });
        return unfitting;
    }

    /**
     * A map's first frames were posed when least was known. Up to the first that the finished map bears out, they keep
     * their orientation alone, until they are posed afresh.
     */
    void doubtFirstFrames(BitSet unfitting) {
        MapStore store = context.store();
        BitSet borneOut = new BitSet();
        for (FramePose pose : context.recording().poses()) {
            int map = store.mapOf(pose.keyframe());
            if (!borneOut.get(map) && !pose.rotationOnly()) {
                boolean held = isHeld(pose.keyframe()) && !unfitting.get(pose.frame());
                borneOut.set(map, held);
                if (!held) {
                    context.recording().place(pose.withRotationOnly(true));
                }
            }
        }
    }

    /**
     * Takes their landmarks from a map's keyframes before the first that a third view bears out. Two views alone fit
     * a wrong motion too, and carry no scale to the rest of the map.
     */
    void releaseFirstKeyframes() {
        MapStore store = context.store();
        for (int map = context.recording().firstKeyframe(); map < store.keyframeCount(); map++) {
            int[] members = store.mapOf(map) == map ? store.members(map) : new int[0];
            int[] first =
                    Arrays.stream(members).takeWhile(id -> !isBorneOut(id)).toArray();
            for (int n = 0; n < first.length && first.length < members.length; n++) {
                new KeyframeLinker(store).unlink(first[n]);
            }
        }
    }

    private boolean isBorneOut(int keyframe) {
        MapStore store = context.store();
        return Arrays.stream(Landmarks.featuresOf(store, keyframe))
                        .filter(feature -> store.observationCount(store.landmarkAt(keyframe, feature)) > 2)
                        .count()
                >= MIN_LANDMARKS;
    }

    private boolean isHeld(int keyframe) {
        return Landmarks.featuresOf(context.store(), keyframe).length >= MIN_LANDMARKS;
    }

    private static Optional<FramePose> refined(FramePose old, PoseProblem problem, PoseRefiner refiner) {
        return refiner.refine(problem, old.keyframeFromCamera().inverse(), MAX_ERROR_SIGMAS)
                .withInliers(Math.max(MIN_LANDMARKS, problem.size() / 2))
                .map(found -> old.withKeyframeFromCamera(
                                found.cameraFromReference().inverse())
                        .withRotationOnly(false));
    }

    private PoseProblem problemOf(FramePose pose, CorrectedBearings bearings) {
        MapStore store = context.store();
        Observations seen = pose.observations();
        Features features = store.keyframe(pose.keyframe()).features();
        Similarity keyframeFromWorld = store.worldFromKeyframe(pose.keyframe()).inverse();
        Exposure exposure = bearings.ofFrame(pose.frame());
        PoseProblem problem = new PoseProblem(seen.size());
        for (int i = 0; i < seen.size(); i++) {
            int landmark = store.landmarkAt(pose.keyframe(), seen.feature(i));
            if (landmark != MapView.NONE) {
                Vec3 point = keyframeFromWorld.apply(store.pointInWorld(landmark));
                double range = point.distanceTo(pose.keyframeFromCamera().translation());
                Vec3 bearing = exposure.bearing(seen.x(i), seen.y(i), range);
                problem.addPoint(bearing, features.sigma(seen.feature(i)), point);
            }
        }
        return problem;
    }

    /** Those from before a map's first translation, which have few landmarks or none. The latest come first. */
    void poseEarlyKeyframes(Relocalizer relocalizer) {
        MapStore store = context.store();
        int[] early = context.recording().poses().stream()
                .filter(FramePose::rotationOnly)
                .mapToInt(FramePose::keyframe)
                .distinct()
                .filter(id -> !isHeld(id))
                .toArray();
        int[] mapped =
                IntStream.range(0, store.keyframeCount()).filter(this::isHeld).toArray();
        if (mapped.length > 0) {
            context.forEach(
                    "posing early keyframes",
                    early.length,
                    n -> pose(early[early.length - 1 - n], mapped, relocalizer));
        }
    }

    private void pose(int id, int[] mapped, Relocalizer relocalizer) {
        MapStore store = context.store();
        Keyframe keyframe = store.keyframe(id);
        Rotation facing = store.worldFromKeyframe(id).rotation().inverse();
        List<Integer> hints = Arrays.stream(mapped)
                .filter(other -> store.mapOf(other) == store.mapOf(id))
                .boxed()
                .sorted(Comparator.comparingDouble(other ->
                        facing.times(store.worldFromKeyframe(other).rotation()).angle()))
                .limit(MAX_HINTS)
                .toList();
        int minInliers = context.options().minInliers();
        Optional<Relocalizer.Location> found =
                relocalizer.relocalize(context.frameFor(keyframe), keyframe.features(), hints, minInliers);
        if (found.isPresent() && store.mapOf(found.get().pose().keyframe()) == store.mapOf(id)) {
            move(id, found.get().pose().worldFromCamera(store));
            // With these, the frames that were tracked from it can be posed too.
            for (int i = 0; i < found.get().landmarks().length; i++) {
                store.observe(found.get().landmarks()[i], id, found.get().features()[i]);
            }
            context.recording().poses().stream()
                    .filter(own -> own.frame() == keyframe.frame())
                    .forEach(own -> context.recording().place(own.withRotationOnly(false)));
        } else if (id + 1 < store.keyframeCount() && store.mapOf(id + 1) == store.mapOf(id)) {
            // Its position is held to be the next one's, which adjustments have moved away since.
            move(id, new Pose(facing.inverse(), store.worldFromKeyframe(id + 1).translation()));
        }
    }

    /** A map's first keyframe is its world frame, so there all the others move instead. */
    private void move(int keyframe, Pose worldFromCamera) {
        MapStore store = context.store();
        Similarity old = store.worldFromKeyframe(keyframe);
        Similarity found = worldFromCamera.toSimilarity().withScale(old.scale());
        if (keyframe != store.mapOf(keyframe)) {
            store.reposition(Map.of(keyframe, found));
            return;
        }
        Similarity back = old.times(found.inverse());
        Map<Integer, Similarity> poses = new TreeMap<>();
        for (int other : store.members(keyframe)) {
            poses.put(other, back.times(store.worldFromKeyframe(other)));
        }
        poses.remove(keyframe);
        store.reposition(poses);
    }
}
