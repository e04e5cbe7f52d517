package dev.loupe.testkit;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Points with descriptors of their own, in front of a camera that moves sideways. Its features are exact, and have no
 * picture.
 */
final class Courtyard {
    static final int KEYFRAMES = 6;
    private static final int POINTS = 600;

    private final Samples samples = new Samples(1);
    private final List<Vec3> points = Stream.generate(
                    () -> new Vec3(samples.uniform(-6, 8), samples.uniform(-3.5, 3.5), samples.uniform(7, 12)))
            .limit(POINTS)
            .toList();
    private final Descriptors rows = samples.descriptors(POINTS);

    /** The world-from-camera pose at a distance along the path, in steps from one keyframe to the next. */
    static Pose pose(double steps) {
        return new Pose(Rotation.exp(new Vec3(0, 0.01 * steps, 0)), new Vec3(0.4 * steps, 0.02 * steps * steps, 0));
    }

    private int[] visible(Pose pose) {
        return IntStream.range(0, POINTS)
                .filter(i -> Views.CAMERA.project(pose.inverse().apply(points.get(i)), new double[2]))
                .toArray();
    }

    Features features(Pose pose) {
        return features(pose, point -> true);
    }

    /** From a place where only some points look the same. */
    Features features(Pose pose, Predicate<Vec3> alike) {
        int[] seen = visible(pose);
        Descriptors others = samples.descriptors(POINTS);
        Descriptors looks =
                rows.gather(seen.length, n -> alike.test(points.get(seen[n])) ? rows : others, n -> seen[n]);
        List<Vec3> inCamera = Arrays.stream(seen)
                .mapToObj(points::get)
                .map(pose.inverse()::apply)
                .toList();
        return Samples.features(inCamera, looks, Views.CAMERA);
    }

    /**
     * Adds a map of one pass, and returns its first keyframe.
     *
     * @param start the steps before that keyframe
     * @param unit the true length of the map's unit
     * @param noise by how much each later pose and each landmark is off
     */
    int map(MapStore store, double start, double unit, double noise, Predicate<Vec3> alike) {
        int first = store.keyframeCount();
        Map<Integer, Integer> landmarks = new HashMap<>();
        for (int step = 0; step < KEYFRAMES; step++) {
            Pose pose = pose(start + step);
            Frame frame = Samples.frame(first + step);
            Features features = features(pose, alike);
            int keyframe;
            if (step == 0) {
                keyframe = store.startMap(frame, features);
            } else {
                Pose motion = pose(start + step - 1).inverse().times(pose).times(samples.pose(noise / 10, noise));
                keyframe = store.addKeyframe(frame, features, first + step - 1, motion.scaled(1 / unit));
            }
            int[] seen = visible(pose);
            for (int feature = 0; feature < seen.length; feature++) {
                Integer known = landmarks.get(seen[feature]);
                if (known == null) {
                    Vec3 point = pose.inverse().apply(points.get(seen[feature])).plus(samples.vector(noise));
                    landmarks.put(seen[feature], store.addLandmark(keyframe, feature, point.times(1 / unit)));
                } else {
                    store.observe(known, keyframe, feature);
                }
            }
        }
        return first;
    }

    /** An empty store, with a map of one pass added. */
    static MapStore mapped(MapStore store, double noise) {
        new Courtyard().map(store, 0, 1, noise, point -> true);
        return store;
    }

    /** The error of the first pass's worst keyframe, at the scale that fits its last one. */
    static double error(MapView map) {
        int last = KEYFRAMES - 1;
        double scale = pose(last).translation().norm()
                / map.worldFromKeyframe(last).translation().norm();
        return IntStream.rangeClosed(0, last)
                .mapToDouble(id -> Samples.gap(map.worldFromKeyframe(id).rigid().scaled(scale), pose(id)))
                .max()
                .orElseThrow();
    }
}
