package dev.loupe.rittums;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.Triangulation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The thesis's two repairs of the chains near the newest keyframe. No adjustment may be under way. */
record ChainRepair(MapStore store) {
    /** The keyframes within five links. */
    private static final int SMALL_WINDOW = 6;

    private static final int NEAREST_KEYFRAMES = 20;

    /** In sigmas. The thesis does not say from where an error counts here. */
    private static final double MIN_OUTLIER_SIGMAS = 3;

    private record Observation(int keyframe, int feature, Pose worldFromCamera, Vec3 bearing) {
        boolean faces(Vec3 pointInWorld) {
            return worldFromCamera.inverse().apply(pointInWorld).dot(bearing) > 0;
        }

        double distanceTo(Observation other) {
            return worldFromCamera.translation().distanceTo(other.worldFromCamera.translation());
        }
    }

    /** A point behind a camera is made again from the two farthest apart, and loses those that it is still behind. */
    void retriangulate() {
        Window window = store.window(store.keyframeCount() - 1, SMALL_WINDOW, 0);
        for (int i = 0; i < window.landmarkCount(); i++) {
            int landmark = window.landmark(i);
            Vec3 point = store.pointInWorld(landmark);
            List<Observation> seen = observationsOf(landmark);
            if (seen.size() > 1 && !seen.stream().allMatch(view -> view.faces(point))) {
                replace(landmark, seen, fromWidestPair(seen));
            }
        }
    }

    private List<Observation> observationsOf(int landmark) {
        List<Observation> seen = new ArrayList<>();
        for (int n = 0; n < store.observationCount(landmark); n++) {
            int keyframe = store.observer(landmark, n);
            int feature = store.observedFeature(landmark, n);
            Pose pose = store.worldFromKeyframe(keyframe).rigid();
            Features features = store.keyframe(keyframe).features();
            seen.add(new Observation(keyframe, feature, pose, features.bearing(feature)));
        }
        return seen;
    }

    private static Vec3 fromWidestPair(List<Observation> seen) {
        Observation first = seen.get(0);
        Observation second = first;
        for (Observation a : seen) {
            for (Observation b : seen) {
                if (a.distanceTo(b) > first.distanceTo(second)) {
                    first = a;
                    second = b;
                }
            }
        }
        Pose secondFromFirst = second.worldFromCamera.inverse().times(first.worldFromCamera);
        return second.worldFromCamera.apply(Triangulation.twoView(secondFromFirst, first.bearing, second.bearing));
    }

    private void replace(int landmark, List<Observation> seen, Vec3 pointInWorld) {
        List<Observation> facing =
                seen.stream().filter(view -> view.faces(pointInWorld)).toList();
        store.removeLandmark(landmark);
        if (facing.size() > 1) {
            Observation anchor = facing.get(0);
            Vec3 inAnchor = store.worldFromKeyframe(anchor.keyframe()).inverse().apply(pointInWorld);
            int anew = store.addLandmark(anchor.keyframe(), anchor.feature(), inAnchor);
            facing.forEach(view -> store.observe(anew, view.keyframe(), view.feature()));
        }
    }

    /** Removes up to {@code count} observations from each of the nearest keyframes. */
    void removeWorstOutliers(int count) {
        for (int keyframe : store.neighbourhood(store.keyframeCount() - 1, NEAREST_KEYFRAMES)) {
            Features features = store.keyframe(keyframe).features();
            Similarity keyframeFromWorld = store.worldFromKeyframe(keyframe).inverse();
            IntToDoubleFunction error = feature -> features.error(
                    feature, keyframeFromWorld.apply(store.pointInWorld(store.landmarkAt(keyframe, feature))));
            IntStream.range(0, features.size())
                    .filter(feature -> store.landmarkAt(keyframe, feature) != MapView.NONE
                            && error.applyAsDouble(feature) > MIN_OUTLIER_SIGMAS)
                    .boxed()
                    .sorted(Comparator.comparingDouble(feature -> -error.applyAsDouble(feature)))
                    .limit(count)
                    .toList()
                    .forEach(feature -> store.forget(store.landmarkAt(keyframe, feature), keyframe));
        }
    }
}
