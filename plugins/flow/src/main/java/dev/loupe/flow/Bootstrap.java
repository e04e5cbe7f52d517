package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.slam.FramePose;
import dev.loupe.geometry.Triangulation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A map's beginning: orientation alone, from the first frame, until the tracks show enough parallax for a translation. */
final class Bootstrap {
    private static final int MOST_WAITING = 300;
    private static final double WIDE_SHARE = 1.0 / 6;

    /** A plane's two motions are told apart when one's error is so many times the other's. */
    private static final double CLEARLY = 1.5;
    /** Below this ratio the frames say nothing. */
    private static final double SLIGHTLY = 1.15;
    /** The wait ends when the parallax is so many times the least, or only this share of the tracks is left. */
    private static final double LONGEST_WAIT = 4;

    private static final double THINNING = 0.65;

    private record Waiting(int frame, List<Sighting> sightings) {}

    private final FlowOptions options;
    private final Deque<Waiting> waiting = new ArrayDeque<>();

    Bootstrap(FlowOptions options) {
        this.options = options;
    }

    /** The frames since the reference keyframe are posed afresh once there are depths. */
    void remember(int frame, List<Sighting> sightings) {
        if (waiting.size() == MOST_WAITING) {
            waiting.removeFirst();
        }
        waiting.add(new Waiting(frame, sightings));
    }

    void forget() {
        waiting.clear();
    }

    /** If the sightings show translation, a pose with a baseline of 1; their tracks then have depths. */
    Optional<MotionFit.Result> findTranslation(List<Sighting> sightings, Rotation turn) {
        double parallax = Math.toRadians(options.initialParallax());
        // A turn hides part of the parallax, so this cheap test asks for less.
        if (wideCount(sightings, turn, parallax / 2) < WIDE_SHARE * sightings.size()) {
            return Optional.empty();
        }
        PoseProblem problem = new PoseProblem(sightings.size());
        sightings.forEach(
                sighting -> problem.addBearing(sighting.bearing(), sighting.track().sigma, sighting.track().origin));
        return options.initialSolver()
                .solve(problem)
                .withInliers(Math.max(2 * options.minInliers(), sightings.size() / 2))
                .map(found -> new MotionFit.Result(
                        found.cameraFromReference(),
                        found.inliers().stream().mapToObj(sightings::get).toList()))
                .filter(result -> wideCount(result.inliers(), turn, parallax / 2)
                                >= WIDE_SHARE * result.inliers().size()
                        && wideCount(
                                        result.inliers(),
                                        result.cameraFromKeyframe().rotation(),
                                        parallax)
                                >= WIDE_SHARE * result.inliers().size())
                .map(Bootstrap::withDepths)
                .flatMap(this::unambiguous);
    }

    /** Of a plane's two motions, the one that the frames in between favour; it waits while they hardly differ. */
    private Optional<MotionFit.Result> unambiguous(MotionFit.Result found) {
        Optional<PlanarMotion> first =
                waiting.isEmpty() ? Optional.empty() : PlanarMotion.of(found, options.maxError());
        Optional<PlanarMotion> second = first.flatMap(motion -> motion.twin(found.inliers()));
        if (second.isEmpty()) {
            return Optional.of(found);
        }
        double ratio = costHalfway(second.get(), found.inliers()) / costHalfway(first.orElseThrow(), found.inliers());
        boolean urgent = found.inliers().size()
                        < THINNING * waiting.getFirst().sightings().size()
                || wideCount(
                                found.inliers(),
                                found.cameraFromKeyframe().rotation(),
                                LONGEST_WAIT * Math.toRadians(options.initialParallax()))
                        >= WIDE_SHARE * found.inliers().size();
        Pose other = second.get().cameraFromKeyframe();
        boolean clear = Math.max(ratio, 1 / ratio) > CLEARLY;
        // The false motion adds a turn that the camera did not make.
        boolean twin = Math.max(ratio, 1 / ratio) > SLIGHTLY
                ? ratio < 1
                : other.rotation().angle()
                        < found.cameraFromKeyframe().rotation().angle();
        Pose chosen = twin ? other : found.cameraFromKeyframe();
        if (urgent || clear) {
            return Optional.of(withDepths(new MotionFit.Result(chosen, found.inliers())));
        }
        return Optional.empty();
    }

    /** The median error in the middle waiting frame, with every point on the plane. */
    private double costHalfway(PlanarMotion motion, List<Sighting> sightings) {
        Set<Track> tracks = sightings.stream().map(Sighting::track).collect(Collectors.toSet());
        tracks.forEach(track -> {
            track.inverseRange = motion.plane().dot(track.origin);
            track.uncertainty = 0;
        });
        List<Sighting> halfway = List.copyOf(waiting).get(waiting.size() / 2).sightings().stream()
                .filter(sighting -> tracks.contains(sighting.track()))
                .toList();
        Pose pose = new MotionFit(halfway)
                .solve(Pose.IDENTITY.towards(motion.cameraFromKeyframe(), 0.5), options.maxError())
                .cameraFromKeyframe();
        return Quantiles.median(halfway.stream()
                .mapToDouble(sighting -> motion.error(pose, sighting))
                .toArray());
    }

    private static long wideCount(List<Sighting> sightings, Rotation turn, double parallax) {
        return sightings.stream()
                .filter(sighting -> turn.apply(sighting.track().origin).distanceTo(sighting.bearing()) >= parallax)
                .count();
    }

    private static MotionFit.Result withDepths(MotionFit.Result result) {
        Pose keyframeFromCamera = result.cameraFromKeyframe().inverse();
        for (Sighting sighting : result.inliers()) {
            Track track = sighting.track();
            track.inverseRange = 1
                    / Triangulation.twoView(keyframeFromCamera, sighting.bearing(), track.origin)
                            .norm();
            track.uncertainty = track.sigma
                    / Math.max(
                            0.05,
                            keyframeFromCamera.translation().cross(track.origin).norm());
        }
        return result;
    }

    /** The waiting frames' poses, from the tracks that got depths. */
    List<FramePose> poseWaiting(int keyframe, MotionFit.Result translated) {
        Set<Track> deep = translated.inliers().stream().map(Sighting::track).collect(Collectors.toSet());
        List<FramePose> poses = new ArrayList<>();
        Pose pose = translated.cameraFromKeyframe();
        while (!waiting.isEmpty()) {
            Waiting frame = waiting.removeLast();
            MotionFit.Result result = new MotionFit(frame.sightings().stream()
                            .filter(sighting -> deep.contains(sighting.track()))
                            .toList())
                    .solve(pose, options.maxError());
            if (result.inliers().size() >= options.minInliers()) {
                pose = result.cameraFromKeyframe();
                poses.add(new FramePose(
                        frame.frame(),
                        keyframe,
                        pose.inverse(),
                        result.inliers().size()));
            }
        }
        return poses;
    }
}
