package dev.loupe.rittums;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One map's current keyframe, and the frames that have been linked to it. */
final class KeyframeChain {
    /** Frames wait for a map's first points, which give them their positions. */
    private static final int MAX_WAITING_FRAMES = 100;
    /** Below this share of the scene's range the camera stands, and disparity comes from what moves past it. */
    private static final double MIN_BASELINE_IN_RANGES = 0.003;

    /** After a run of keyframes that moved more than they turned, coming back is a loop, not a sweep. */
    private static final int MIN_TRAVELLING_KEYFRAMES = 8;

    private static final int MIN_RETURN_INLIERS = 50;
    private static final double MAX_RETURN_MISMATCH_RADIANS = Math.toRadians(8);

    private final MapStore store;
    private final RittumsOptions options;
    private final Relation.Linker linker;
    private final double keyframeDisparity;
    private final Deque<Relation> recent = new ArrayDeque<>();
    private final Deque<Relation> unscaled = new ArrayDeque<>();
    private Octaves keyframeView;
    private int keyframe;
    private int mostInliers;
    private int movesInARow;
    private int sweepStart;
    private double lengthPerFrame = 1;

    /** Starts a map. */
    KeyframeChain(
            FrameOctaves first, Relation.Linker linker, MapStore store, CameraModel camera, RittumsOptions options) {
        this.store = store;
        this.options = options;
        keyframeDisparity =
                options.keyframeDisparity() * Math.min(camera.width(), camera.height()) / 480 * camera.pixelAngle();
        this.linker = linker;
        keyframeView = first.octaves();
        keyframe = store.startMap(first.frame(), first.features());
    }

    int keyframe() {
        return keyframe;
    }

    Octaves keyframeView() {
        return keyframeView;
    }

    /** The links of the latest frames since the keyframe, newest first. */
    List<Relation> recent() {
        return List.copyOf(recent);
    }

    /** Takes a link from the keyframe, as the next keyframe or as a plain frame. */
    List<FramePose> add(Relation link) {
        Chains chains = new Chains(store, keyframe);
        OptionalDouble length = chains.length(link);
        mostInliers = Math.max(mostInliers, link.inliers().size());
        boolean standing = length.isPresent() && length.getAsDouble() < MIN_BASELINE_IN_RANGES * chains.sceneRange();
        boolean moved = !standing && !link.isRotation() && link.disparity(options.keyframeShare()) >= keyframeDisparity;
        boolean thinned = link.inliers().size() < options.thinning() * mostInliers
                && (!standing || link.laterFromEarlier().rotation().angle() > keyframeDisparity);
        if (moved || thinned) {
            return returnToEarlier(link, poseOf(link, length), chains.sceneRange())
                    .orElseGet(() -> promote(link));
        }
        keep(recent, link, options.fallbacks());
        if (length.isEmpty()) {
            keep(unscaled, link, MAX_WAITING_FRAMES);
        }
        return List.of(poseOf(link, length));
    }

    /** Makes a linked frame the keyframe. */
    List<FramePose> promote(Relation link) {
        int frames = link.later().frame().index() - store.keyframe(keyframe).frame();
        Chains chains = new Chains(store, keyframe);
        double length = chains.length(link).orElse(lengthPerFrame * frames);
        lengthPerFrame = length > 0 ? length / frames : lengthPerFrame;
        int next = chains.extend(link, length);
        List<FramePose> poses = new ArrayList<>();
        if (!unscaled.isEmpty()) {
            Chains grown = new Chains(store, keyframe);
            unscaled.forEach(waiting -> poses.add(poseOf(waiting, grown.length(waiting))));
        }
        poses.add(link.poseOn(next, Pose.IDENTITY, link.isRotation()));
        movesInARow = isTurn(link) ? 0 : movesInARow + 1;
        sweepStart = movesInARow >= MIN_TRAVELLING_KEYFRAMES ? next : sweepStart;
        moveTo(next, link.later().octaves());
        return poses;
    }

    private void moveTo(int next, Octaves view) {
        keyframe = next;
        keyframeView = view;
        mostInliers = 0;
        recent.clear();
        unscaled.clear();
    }

    /** Links the frame to an older keyframe instead, if it has turned back to one. Drift then stops adding up. */
    private Optional<List<FramePose>> returnToEarlier(Relation link, FramePose pose, double sceneRange) {
        if (!isTurn(link)) {
            return Optional.empty();
        }
        for (int earlier : EarlierKeyframes.near(store, pose, sceneRange, sweepStart)) {
            Optional<Relation> better = firmLink(earlier, link.later());
            if (better.isPresent() && agrees(better.get(), pose.poseIn(store, earlier))) {
                return Optional.of(returnTo(earlier, better.get()));
            }
        }
        return Optional.empty();
    }

    /** Goes on from an older keyframe that a lost frame resembles, if its chains can tell their link's length. */
    Optional<List<FramePose>> resumeAt(int earlier, FrameOctaves view) {
        return firmLink(earlier, view)
                .filter(link -> new Chains(store, earlier).length(link).isPresent())
                .map(link -> returnTo(earlier, link));
    }

    private Optional<Relation> firmLink(int earlier, FrameOctaves view) {
        return linker.link(Octaves.group(store.keyframe(earlier).features()), view)
                .filter(link -> link.inliers().size() >= MIN_RETURN_INLIERS);
    }

    private List<FramePose> returnTo(int earlier, Relation link) {
        moveTo(earlier, link.earlier());
        keep(recent, link, options.fallbacks());
        mostInliers = link.inliers().size();
        return List.of(poseOf(link, new Chains(store, earlier).length(link)));
    }

    private boolean isTurn(Relation link) {
        return link.laterFromEarlier().rotation().angle() > link.disparity(options.keyframeShare());
    }

    /** A thin link can trade rotation for translation; drift alone is smaller than that. */
    private static boolean agrees(Relation link, Pose expected) {
        return link.laterFromEarlier().rotation().times(expected.rotation()).angle() < MAX_RETURN_MISMATCH_RADIANS;
    }

    private FramePose poseOf(Relation link, OptionalDouble length) {
        Pose keyframeFromCamera =
                link.laterFromEarlier().scaled(length.orElse(0)).inverse();
        return link.poseOn(keyframe, keyframeFromCamera, link.isRotation() || length.isEmpty());
    }

    private static void keep(Deque<Relation> links, Relation link, int most) {
        links.addFirst(link);
        if (links.size() > most) {
            links.removeLast();
        }
    }
}
