package dev.loupe.checks;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.Samples;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A camera that moves sideways along a cloud of points. The map of it can be spoilt in several ways. */
final class Gallery {
    static final CameraModel CAMERA = new FakeCamera(640, 480, 500);
    static final int KEYFRAMES = 12;
    private static final int POINTS = 900;
    private static final double NOISE_RADIANS = 0.5 / 500;

    private final Samples samples = new Samples(1);
    private final Descriptors looks = samples.descriptors(POINTS);
    private final List<Vec3> points = Stream.generate(
                    () -> new Vec3(samples.uniform(-7, 13), samples.uniform(-4.5, 4.5), samples.uniform(6, 11)))
            .limit(POINTS)
            .toList();

    private IntFunction<Pose> path = keyframe -> at(0.5 * keyframe);
    private IntFunction<Pose> stepError = keyframe -> Pose.IDENTITY;
    private IntBinaryOperator track = (keyframe, point) -> 0;
    private BiFunction<Integer, Vec3, Vec3> warp = (keyframe, bearing) -> Vec3.ZERO;

    static Pose at(double x) {
        return new Pose(Rotation.IDENTITY, new Vec3(x, 0, 0));
    }

    /** The true world-from-camera pose of each keyframe. */
    Gallery along(IntFunction<Pose> poses) {
        path = poses;
        return this;
    }

    /** What the map adds to the step that leads to a keyframe. */
    Gallery withStepError(IntFunction<Pose> error) {
        stepError = error;
        return this;
    }

    /** Two views of a point are one landmark if this gives them the same number, from the keyframe and the point. */
    Gallery withTracks(IntBinaryOperator number) {
        track = number;
        return this;
    }

    /** What is added to each of a keyframe's bearings. */
    Gallery withWarp(BiFunction<Integer, Vec3, Vec3> shift) {
        warp = shift;
        return this;
    }

    MapStore mapInto(MapStore store) {
        Map<List<Integer>, Integer> landmarks = new HashMap<>();
        for (int keyframe = 0; keyframe < KEYFRAMES; keyframe++) {
            Pose fromWorld = path.apply(keyframe).inverse();
            int[] seen = IntStream.range(0, POINTS)
                    .filter(i ->
                            CAMERA.project(fromWorld.apply(points.get(i)).plus(margin(fromWorld, i)), new double[2]))
                    .toArray();
            add(keyframe, features(keyframe, seen), store);
            for (int feature = 0; feature < seen.length; feature++) {
                List<Integer> key = List.of(seen[feature], track.applyAsInt(keyframe, seen[feature]));
                if (landmarks.containsKey(key)) {
                    store.observe(landmarks.get(key), keyframe, feature);
                } else {
                    landmarks.put(
                            key, store.addLandmark(keyframe, feature, fromWorld.apply(points.get(seen[feature]))));
                }
            }
        }
        return store;
    }

    /** So that noise moves no point out of the picture. */
    private Vec3 margin(Pose fromWorld, int point) {
        return new Vec3(0, 0, -0.05 * fromWorld.apply(points.get(point)).z());
    }

    private Features features(int keyframe, int[] seen) {
        Pose fromWorld = path.apply(keyframe).inverse();
        List<Vec3> bearings = IntStream.of(seen)
                .mapToObj(i -> samples.bearing(fromWorld.apply(points.get(i)), NOISE_RADIANS))
                .map(bearing -> bearing.plus(warp.apply(keyframe, bearing)))
                .toList();
        Keypoints.Builder pixels = Keypoints.builder();
        double[] pixel = new double[2];
        for (Vec3 bearing : bearings) {
            CAMERA.project(bearing, pixel);
            pixels.add(pixel[0], pixel[1], 1, 1);
        }
        return Features.of(pixels.build(), looks.select(seen), CAMERA);
    }

    private void add(int keyframe, Features features, MapStore store) {
        if (keyframe == 0) {
            store.startMap(Samples.frame(0), features);
        } else {
            Pose step = path.apply(keyframe - 1).inverse().times(path.apply(keyframe));
            store.addKeyframe(Samples.frame(keyframe), features, keyframe - 1, step.times(stepError.apply(keyframe)));
        }
    }
}
