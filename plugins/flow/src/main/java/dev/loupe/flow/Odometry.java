package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.maps.LocalMap;
import dev.loupe.tracking.KeyframePolicy;
import dev.loupe.tracking.Locator;
import dev.loupe.tracking.MotionModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Follows the camera through one map, from its first frame. */
final class Odometry {
    /** With under this share of its landmarks as inliers, a pose may rest on a wrong prediction. */
    private static final double TRUSTED = 0.5;

    /** With under this share of the tracks as inliers the flow has failed: even after a cut, a twelfth agree by chance. */
    private static final double FAILED = 0.15;

    /** What it works with. */
    record Tools(
            MapStore store,
            CameraModel camera,
            OpticalFlow flow,
            KeyframeMaker maker,
            Refinder refinder,
            Locator locator,
            FlowOptions options) {}

    private final Tools tools;
    private final FlowOptions options;
    private final Bootstrap bootstrap;
    private final KeyframePolicy policy;
    private Picture previous;
    private List<Track> tracks;
    private MotionModel motion;
    private boolean begun;
    private int begunWith;

    /** The scene's typical inverse range; 0 until the camera has moved. */
    private double inverseRange;

    Odometry(Tools tools, Picture first, Features features) {
        this.tools = tools;
        options = tools.options();
        bootstrap = new Bootstrap(options);
        policy = new KeyframePolicy(
                options.keyframeBaseline(), Math.toRadians(options.keyframeTurn()), options.keyframeShare(), 0);
        int keyframe = tools.store().startMap(first.frame(), features);
        previous = first;
        tracks = tools.maker().replenish(first, Grey.of(first.frame().image()), keyframe, List.of(), 0);
        begunWith = tracks.size();
        motion = MotionModel.atRest(
                new FramePose(first.frame().index(), keyframe, Pose.IDENTITY, tracks.size(), true),
                first.frame().time());
    }

    /** The picture that the next frame's flow starts from. */
    Picture previous() {
        return previous;
    }

    boolean hasBegun() {
        return begun;
    }

    boolean hasDepth() {
        return inverseRange > 0;
    }

    /** The frame's pose, after any earlier ones that are now better known; nothing if it is lost. */
    List<FramePose> track(Picture picture) {
        if (hasDepth() && picture.repeats(previous)) {
            // A frozen video is no halt: the camera will turn up where its speed has taken it meanwhile.
            FramePose last = motion.last();
            return List.of(
                    new FramePose(picture.frame().index(), last.keyframe(), last.keyframeFromCamera(), last.inliers()));
        }
        inverseRange = Depths.refresh(tools.store(), reference(), tracks, inverseRange);
        Pose predicted = motion.predict(picture.frame().time()).inverse();
        List<FramePose> poses = new ArrayList<>();
        FramePose first = motion.last();
        Optional<FramePose> pose =
                hasDepth() ? followWithDepth(picture, predicted) : followWithoutDepth(picture, predicted, poses);
        if (pose.isPresent()) {
            // One frame alone has no measured pose.
            if (!begun) {
                poses.add(0, first);
            }
            begun = true;
            poses.add(pose.get());
            previous = picture;
        }
        return poses;
    }

    private int reference() {
        return motion.last().keyframe();
    }

    private Lens lens() {
        return new Lens(tools.camera(), tools.store().lensBend());
    }

    /** Seeks each track where a pose would have moved it since the last frame. */
    private List<Sighting> flow(OpticalFlow flow, Picture picture, Pose cameraFromKeyframe) {
        Pose lastFromKeyframe = motion.last().keyframeFromCamera().inverse();
        Pose step = cameraFromKeyframe.times(motion.last().keyframeFromCamera());
        return flow.follow(
                previous,
                picture,
                tracks,
                track -> step.rotation()
                        .apply(track.last.bearing())
                        .plus(step.translation()
                                .times(track.likelyInverseRange
                                        / track.rayIn(lastFromKeyframe, track.likelyInverseRange)
                                                .norm())),
                lens());
    }

    private Optional<FramePose> followWithoutDepth(Picture picture, Pose predicted, List<FramePose> earlier) {
        List<Sighting> sightings = flow(tools.flow().wider(), picture, predicted);
        MotionFit.Result turned = new MotionFit(sightings).solve(predicted, options.maxError());
        if ((turned.inliers().size() < options.minInliers() && sightings.size() < tracks.size() / 2)
                || sightings.size() < options.minInliers()) {
            return Optional.empty();
        }
        Optional<MotionFit.Result> moved =
                bootstrap.findTranslation(sightings, turned.cameraFromKeyframe().rotation());
        if (moved.isPresent()) {
            inverseRange = Depths.typical(moved.get().inliers().stream()
                    .mapToDouble(sighting -> sighting.track().inverseRange)
                    .toArray());
            Keyframe origin = tools.store().keyframe(reference());
            earlier.add(new FramePose(
                    origin.frame(),
                    origin.id(),
                    Pose.IDENTITY,
                    moved.get().inliers().size()));
            earlier.addAll(bootstrap.poseWaiting(reference(), moved.get()));
            FramePose last = earlier.get(Math.min(1, earlier.size() - 1));
            motion = MotionModel.atRest(last, motion.time());
            return Optional.of(accept(picture, moved.get(), true));
        }
        // Parallax is no error here, so every sighting stays.

        bootstrap.remember(picture.frame().index(), sightings);
        return Optional.of(accept(
                picture,
                new MotionFit.Result(turned.cameraFromKeyframe(), sightings),
                sightings.size() < begunWith / 2));
    }

    private Optional<FramePose> followWithDepth(Picture picture, Pose predicted) {
        MotionFit.Result fit =
                new MotionFit(flow(tools.flow(), picture, predicted)).solve(predicted, options.maxError());
        if (mappedCount(fit.inliers().stream().map(Sighting::track)) < TRUSTED * mappedCount(tracks.stream())) {
            // A hand can stop or turn back within one frame.
            Pose guess = fit.inliers().size() >= options.minInliers()
                    ? fit.cameraFromKeyframe()
                    : motion.last().keyframeFromCamera().inverse();
            MotionFit.Result again =
                    new MotionFit(flow(tools.flow().wider(), picture, guess)).solve(guess, options.maxError());
            fit = again.inliers().size() > fit.inliers().size() ? again : fit;
        }
        if (fit.inliers().size() < Math.max(options.minInliers(), FAILED * tracks.size())) {
            keepLastFrame();
            return relocate(picture, motion.predict(picture.frame().time()).inverse());
        }
        return Optional.of(accept(
                picture,
                fit,
                policy.wants(fit.cameraFromKeyframe(), fit.inliers().size(), 1 / inverseRange)));
    }

    /** Makes the last posed frame a keyframe: it has the freshest landmarks and looks for finding the way back. */
    private void keepLastFrame() {
        if (tools.store().keyframe(reference()).frame() == previous.frame().index()) {
            return;
        }
        Pose keyframeFromCamera = motion.last().keyframeFromCamera();
        int keyframe = tools.maker()
                .add(
                        previous,
                        reference(),
                        new MotionFit.Result(
                                keyframeFromCamera.inverse(),
                                tracks.stream().map(track -> track.last).toList()),
                        inverseRange);
        beginAt(previous, Grey.of(previous.frame().image()), keyframe);
        inverseRange = Depths.refresh(tools.store(), keyframe, tracks, inverseRange);
        motion = new MotionModel(
                new FramePose(previous.frame().index(), keyframe, Pose.IDENTITY, tracks.size()),
                motion.time(),
                motion.step(),
                motion.stepSeconds());
    }

    private static long mappedCount(Stream<Track> tracks) {
        return tracks.filter(track -> track.mapped).count();
    }

    private FramePose accept(Picture picture, MotionFit.Result flowed, boolean asKeyframe) {
        MotionFit.adopt(flowed);
        Grey grey = asKeyframe ? Grey.of(picture.frame().image()) : null;
        MotionFit.Result fit = grey != null && hasDepth() ? sharpen(picture, grey, flowed) : flowed;
        Pose keyframeFromCamera = fit.cameraFromKeyframe().inverse();
        tracks = fit.inliers().stream().map(Sighting::track).collect(Collectors.toCollection(ArrayList::new));
        FramePose pose =
                new FramePose(picture.frame().index(), reference(), keyframeFromCamera, tracks.size(), !hasDepth());
        if (grey != null) {
            int keyframe = tools.maker().add(picture, reference(), fit, inverseRange);
            pose = new FramePose(pose.frame(), keyframe, Pose.IDENTITY, pose.inliers(), pose.rotationOnly());
            beginAt(picture, grey, keyframe);
        }
        motion = motion.advance(keyframeFromCamera, pose, picture.frame().time());
        return pose;
    }

    private void beginAt(Picture picture, Grey grey, int keyframe) {
        if (hasDepth()) {
            tools.refinder().refind(keyframe, inverseRange);
        }
        tracks = tools.maker().replenish(picture, grey, keyframe, tracks, inverseRange);
        begunWith = tracks.size();
        bootstrap.forget();
    }

    private MotionFit.Result sharpen(Picture picture, Grey grey, MotionFit.Result flowed) {
        List<Sighting> aligned = new PatchAlignment(
                        picture,
                        grey,
                        lens(),
                        tools.store().keyframe(reference()).features(),
                        flowed.cameraFromKeyframe())
                .apply(flowed.inliers());
        MotionFit.Result sharp = new MotionFit(aligned).solve(flowed.cameraFromKeyframe(), options.maxError());
        if (sharp.inliers().size() < options.minInliers()) {
            return flowed;
        }
        MotionFit.adopt(sharp);
        return sharp;
    }

    /** When the flow fails: the local map is sought by its descriptors, and the frame becomes a keyframe. */
    private Optional<FramePose> relocate(Picture picture, Pose predicted) {
        MapStore store = tools.store();
        Features features = tools.maker().describe(picture, List.of());
        LocalMap map = new LocalMap(store, store.window(reference(), options.localKeyframes(), 0), tools.camera());
        boolean afterGap = picture.frame().index() > previous.frame().index() + 1;
        Optional<LocalMap.Fix> found = tools.locator()
                .locate(map, features, predicted)
                .filter(fix -> !afterGap || fix.inliers().size() >= 2 * options.minInliers())
                .or(() -> tools.locator().locate(map, tools.maker().fromAfar(picture, features), predicted));
        return found.map(fix -> {
            FramePose pose = map.addKeyframe(store, picture.frame(), features, fix);
            tracks = List.of();
            beginAt(picture, Grey.of(picture.frame().image()), pose.keyframe());
            motion = motion.advance(
                    fix.cameraFromWindow().inverse(), pose, picture.frame().time());
            return pose;
        });
    }
}
