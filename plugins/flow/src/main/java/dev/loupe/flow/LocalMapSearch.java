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
import dev.loupe.toolkit.tracking.LocalMap;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds the map's landmarks again in a new keyframe, by their descriptors, so that a camera which looks back does not drift. */
record LocalMapSearch(MapStore store, Matcher matcher, PoseSolver solver, CameraModel camera, FlowOptions options) {
    private static final double NEAR_RADIUS = 3;

    /** How far tracking may have drifted since an earlier view of the same place, in radians. */
    private static final double DRIFT = Math.toRadians(2.5);

    /** A view from before the camera was so many scene ranges away is left to the loop closer, as is an older one. */
    private static final double AWAY = 2;

    private static final int RECENT = 200;

    private static final int OLD_KEYFRAMES = 3;

    /** The turn in radians, plus the distance as a share of the scene's range, within which two views are alike. */
    private static final double ALIKE = 0.35;

    void searchAgain(int keyframe, double inverseRange) {
        Features features = store.keyframe(keyframe).features();
        LocalMap near = new LocalMap(store, store.window(keyframe, options.localKeyframes(), 0), camera);
        IntPredicate unseen = i -> !sees(keyframe, near.window().landmark(i));
        join(near.window(), near.search(unseen, Pose.IDENTITY, features, NEAR_RADIUS, matcher), keyframe);
        earlierView(near.window(), inverseRange).ifPresent(earlier -> revisit(keyframe, earlier));
    }

    private boolean sees(int keyframe, int landmark) {
        return store.observer(landmark, store.observationCount(landmark) - 1) == keyframe;
    }

    /** The oldest recent keyframe with a like view that is not near along the links. */
    private OptionalInt earlierView(Window near, double inverseRange) {
        int keyframe = near.keyframe(0);
        Similarity keyframeFromWorld = store.worldFromKeyframe(keyframe).inverse();
        IntToDoubleFunction unlikeness = other -> {
            Pose offset =
                    keyframeFromWorld.times(store.worldFromKeyframe(other)).rigid();
            return offset.rotation().angle()
                    + inverseRange * offset.translation().norm();
        };
        return IntStream.iterate(keyframe, other -> other >= Math.max(0, keyframe - RECENT), other -> other - 1)
                .takeWhile(other -> store.mapOf(other) == store.mapOf(keyframe)
                        && inverseRange
                                        * keyframeFromWorld
                                                .apply(store.worldFromKeyframe(other)
                                                        .translation())
                                                .norm()
                                < AWAY)
                .filter(other -> other < keyframe - 2 * options.localKeyframes()
                        && near.placeOf(other) < 0
                        && unlikeness.applyAsDouble(other) < ALIKE)
                .boxed()
                .min(Comparator.comparingDouble(other -> unlikeness.applyAsDouble(other) + ALIKE * other / RECENT))
                .stream()
                .mapToInt(Integer::intValue)
                .findFirst();
    }

    private void revisit(int keyframe, int earlier) {
        Features features = store.keyframe(keyframe).features();
        LocalMap old = new LocalMap(store, store.window(earlier, OLD_KEYFRAMES, 0), camera);
        Similarity earlierFromKeyframe =
                store.worldFromKeyframe(earlier).inverse().times(store.worldFromKeyframe(keyframe));
        Pose expected = earlierFromKeyframe.rigid().inverse();
        old.locateNear(expected, features, DRIFT / camera.pixelAngle(), matcher, solver, options.minInliers())
                .map(LocalMap.Localization::cameraFromWindow)
                .flatMap(rough ->
                        old.locateNear(rough, features, NEAR_RADIUS, matcher, solver, 2 * options.minInliers()))
                .ifPresent(fix -> {
                    store.link(new Link(earlier, keyframe, earlierFromKeyframe, Link.Kind.COVISIBLE));
                    join(old.window(), fix.inliers(), keyframe);
                });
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
