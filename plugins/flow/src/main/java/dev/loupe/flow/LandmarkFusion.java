package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.ViewDistance;
import dev.loupe.toolkit.tracking.LocalMap;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Gives a new keyframe the landmarks that its tracks have lost, so that a camera which looks back does not drift. */
record LandmarkFusion(TrackerContext context, MapStore store) {
    private static final double SEARCH_RADIUS_PIXELS = 3;

    /** How far tracking may have drifted since an earlier view of the same place. */
    private static final double MAX_DRIFT_RADIANS = Math.toRadians(2.5);

    /** An earlier view is left to the loop closer if the camera has been further away since, or if it is older. */
    private static final double MAX_EXCURSION_IN_RANGES = 2;

    private static final int MAX_AGE_KEYFRAMES = 200;

    /** Two views are alike within this {@link ViewDistance}. */
    private static final double MAX_VIEW_DISTANCE = 0.35;

    private static final int EARLIER_VIEW_KEYFRAMES = 3;

    void fuse(int keyframe, double sceneInverseRange) {
        Features features = store.keyframe(keyframe).features();
        Window window = store.window(keyframe, context.options().localKeyframes(), 0);
        LocalMap near = new LocalMap(store, window, context.camera());
        IntPredicate unseen = i -> !sees(keyframe, window.landmark(i));
        join(window, near.search(unseen, Pose.IDENTITY, features, SEARCH_RADIUS_PIXELS, context.matcher()), keyframe);
        int earlier = earlierView(window, sceneInverseRange);
        if (earlier != MapView.NONE) {
            revisit(keyframe, earlier);
        }
    }

    /** For the newest keyframe, which is always a landmark's last observer. */
    private boolean sees(int keyframe, int landmark) {
        return store.observer(landmark, store.observationCount(landmark) - 1) == keyframe;
    }

    /** A keyframe with a like view that is not near along the links, or NONE. Older ones are preferred. */
    private int earlierView(Window near, double sceneInverseRange) {
        int keyframe = near.keyframe(0);
        Similarity keyframeFromWorld = store.worldFromKeyframe(keyframe).inverse();
        int best = MapView.NONE;
        double leastCost = Double.POSITIVE_INFINITY;
        for (int other = keyframe; other >= Math.max(0, keyframe - MAX_AGE_KEYFRAMES); other--) {
            Pose offset =
                    keyframeFromWorld.times(store.worldFromKeyframe(other)).rigid();
            double excursion = sceneInverseRange * offset.translation().norm();
            if (store.mapOf(other) != store.mapOf(keyframe) || !(excursion < MAX_EXCURSION_IN_RANGES)) {
                break;
            }
            double distance = ViewDistance.of(offset, 1 / sceneInverseRange);
            double cost = distance + MAX_VIEW_DISTANCE * other / MAX_AGE_KEYFRAMES;
            if (distance < MAX_VIEW_DISTANCE
                    && cost < leastCost
                    && other < keyframe - 2 * context.options().localKeyframes()
                    && near.placeOf(other) < 0) {
                best = other;
                leastCost = cost;
            }
        }
        return best;
    }

    private void revisit(int keyframe, int earlier) {
        CameraModel camera = context.camera();
        Matcher matcher = context.matcher();
        PoseSolver solver = context.estimator().solver();
        int minInliers = context.minInliers();
        Features features = store.keyframe(keyframe).features();
        LocalMap old = new LocalMap(store, store.window(earlier, EARLIER_VIEW_KEYFRAMES, 0), camera);
        Similarity earlierFromKeyframe =
                store.worldFromKeyframe(earlier).inverse().times(store.worldFromKeyframe(keyframe));
        Pose expected = earlierFromKeyframe.rigid().inverse();
        Optional<LocalMap.Localization> fix = old.locateNear(
                        expected, features, MAX_DRIFT_RADIANS / camera.pixelAngle(), matcher, solver, minInliers)
                .flatMap(rough -> old.locateNear(
                        rough.cameraFromWindow(), features, SEARCH_RADIUS_PIXELS, matcher, solver, 2 * minInliers));
        if (fix.isPresent()) {
            store.link(new Link(earlier, keyframe, earlierFromKeyframe, Link.Kind.COVISIBLE));
            join(old.window(), fix.get().inliers(), keyframe);
        }
    }

    /** A feature that already has a younger landmark shows the old one instead. */
    private void join(Window window, Matches matches, int keyframe) {
        for (int m = 0; m < matches.size(); m++) {
            int old = window.landmark(matches.query(m));
            int own = store.landmarkAt(keyframe, matches.candidate(m));
            if (!store.hasLandmark(old) || sees(keyframe, old)) {
                continue;
            }
            if (own == MapView.NONE) {
                store.observe(old, keyframe, matches.candidate(m));
            } else if (store.observer(own, 0) > store.observer(old, store.observationCount(old) - 1)) {
                store.mergeLandmarks(old, own);
            }
        }
    }
}
