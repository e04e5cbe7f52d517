package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.flow.KeyframeView.Likeness;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * Checks poses by the pictures: what an earlier keyframe saw, and should still be in view, must be there. Tracks cannot
 * tell: each frame of a dissolve or a wipe is much like the one before, so they pass from one scene to the other.
 */
final class SceneChange {
    /** Over more keyframes, drift puts even one scene's patches out of place. */
    private static final int MAX_VIEWS = 7;

    /** Below this likeness two views may show different things. One scene gives about 0.8, and two about 0. */
    private static final double MIN_LIKENESS = 0.3;

    /** Below this likeness to the keyframe just before, with no drift to blame, a pose is wrong. */
    private static final double MIN_LIKENESS_OF_STEP = 0.2;

    /** The best of many tries is high by chance, so it needs more. */
    private static final double MIN_LIKENESS_OF_BEST_TURN = 0.4;

    private static final int DRIFT_STEPS = 5;
    private static final double DRIFT_STEP_CELLS = 1.5;

    /** Fewer patches lie in one corner or far away, and may all be hidden or distorted. */
    private static final int MIN_PATCHES = 18;

    /** A view with that many may be within the transition already, so one before it stands for the old scene. */
    private static final int MIN_PATCHES_OF_OLDEST = 12;

    /** This many landmarks that look as they did prove that the scene is the same. */
    private static final int MIN_UNCHANGED_LANDMARKS = 3;

    private final TrackerContext context;
    private final MapView map;

    /** Of the latest keyframes, the oldest first. */
    private final List<KeyframeView> views = new ArrayList<>();

    SceneChange(TrackerContext context) {
        this.context = context;
        map = context.map();
    }

    void add(LastFrame keyframe) {
        views.add(viewOf(keyframe.frame(), keyframe));
        if (views.size() > MAX_VIEWS) {
            views.remove(0);
        }
    }

    private static KeyframeView viewOf(FlowFrame frame, LastFrame last) {
        // Under local contrast, patches of mere noise would count as unlike.
        return new KeyframeView(last.reference(), frame.asTaken(), frame.camera(), last.hasDepth());
    }

    void clear() {
        views.clear();
    }

    /** Whether a frame does not show what the latest keyframe saw, where a pose says that it should. */
    boolean contradicts(Estimate estimate, LastFrame last, FlowFrame frame) {
        KeyframeView latest = views.get(views.size() - 1);
        Likeness likeness = latest.likeness(viewOf(frame, last), estimate.cameraFromKeyframe(), new TrackTable(0), map);
        return likeness.patches() >= MIN_PATCHES && likeness.correlation() < MIN_LIKENESS_OF_STEP;
    }

    /** If the last frame is a new keyframe that shows another scene, an earlier keyframe that shows the old one. */
    OptionalInt keyframeOfOldScene(LastFrame last) {
        KeyframeView newest = views.get(views.size() - 1);
        if (newest.frame().index() != last.frame().index()) {
            return OptionalInt.empty();
        }
        TrackTable tracks = last.tracks().landmarks();
        KeyframeView oldest = null;
        for (KeyframeView view : views.subList(0, views.size() - 1)) {
            Likeness likeness = view.likeness(newest, Pose.IDENTITY, tracks, map);
            if (likeness.patches() < MIN_PATCHES_OF_OLDEST) {
                continue;
            }
            if (likeness.correlation() >= MIN_LIKENESS) {
                break;
            }
            oldest = oldest == null ? view : oldest;
            if (likeness.patches() >= MIN_PATCHES) {
                boolean same = oldest.unchangedLandmarks(newest, map) >= MIN_UNCHANGED_LANDMARKS
                        || isAlikeButForDrift(view, newest, tracks)
                        || matchWidely(oldest, last.frame());
                return same ? OptionalInt.empty() : OptionalInt.of(oldest.keyframe());
            }
        }
        return OptionalInt.empty();
    }

    /** A fast turn under a rolling shutter leaves the poses off by more than a patch is wide. */
    private boolean isAlikeButForDrift(KeyframeView view, KeyframeView newest, TrackTable tracks) {
        double step = DRIFT_STEP_CELLS * newest.cellRadians();
        for (int down = -DRIFT_STEPS; down <= DRIFT_STEPS; down++) {
            for (int across = -DRIFT_STEPS; across <= DRIFT_STEPS; across++) {
                Pose turned = new Pose(Rotation.exp(new Vec3(down * step, across * step, 0)), Vec3.ZERO);
                Likeness likeness = view.likeness(newest, turned, tracks, map);
                if (likeness.patches() >= MIN_PATCHES && likeness.correlation() >= MIN_LIKENESS_OF_BEST_TURN) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether two pictures agree on any motion. If so, only their poses are off. */
    private boolean matchWidely(KeyframeView view, FlowFrame frame) {
        FlowOptions options = context.options();
        Features before = Features.extract(
                frame.alike(view.frame()), options.wideDetector(), options.wideDescriptor(), view.camera());
        Matches matches = options.wideMatcher().matchImages(before, frame.wideFeatures(), Gate.none());
        int beyondChance = (int) Math.ceil(WideBaselineSearch.chanceInliers(matches.size(), context));
        return matches.size() >= beyondChance
                && options.wideSolver()
                        .solve(PoseProblem.ofBearings(matches, before, frame.wideFeatures()))
                        .withInliers(beyondChance)
                        .isPresent();
    }
}
