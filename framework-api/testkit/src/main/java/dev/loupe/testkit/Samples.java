package dev.loupe.testkit;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.sim.ListSource;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded random geometry and features. */
public final class Samples {
    /** Sees the whole sphere, at 500 pixels a radian. */
    public static final CameraModel ALL_ROUND = new FakeCamera(3200, 3200, 500);

    private final Random random;

    public Samples(long seed) {
        random = new Random(seed);
    }

    public double uniform(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    /** Each coordinate is Gaussian. */
    public Vec3 vector(double sigma) {
        return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(sigma);
    }

    /** A point in front of a camera at the origin, 5 to 12 units deep. */
    Vec3 pointAhead() {
        return new Vec3(uniform(-6, 6), uniform(-4, 4), uniform(5, 12));
    }

    public Vec3 direction() {
        return vector(1).unit();
    }

    public Pose pose(double turnSigma, double shiftSigma) {
        return new Pose(Rotation.exp(vector(turnSigma)), vector(shiftSigma));
    }

    public Similarity similarity() {
        return pose(1, 3).toSimilarity().withScale(uniform(0.5, 2));
    }

    /** The direction to a point, off by {@code sigma} radians in each axis. */
    public Vec3 bearing(Vec3 point, double sigma) {
        return point.unit().plus(vector(sigma)).unit();
    }

    /** Unrelated 256-bit descriptors. */
    public Descriptors descriptors(int count) {
        return Descriptors.ofBits(random.longs(4L * count).toArray(), 4);
    }

    /** A copy of binary descriptors with up to {@code bits} bits of each row flipped. */
    public Descriptors disturbed(Descriptors original, int bits) {
        int length = original.length();
        long[] words = new long[original.size() * length];
        Arrays.setAll(words, i -> original.word(i / length, i % length));
        for (int n = 0; n < bits * original.size(); n++) {
            words[n / bits * length + random.nextInt(length)] ^= 1L << random.nextInt(Long.SIZE);
        }
        return Descriptors.ofBits(words, length);
    }

    /** Features of the {@link #ALL_ROUND} camera towards points in its frame. */
    public static Features features(List<Vec3> pointsInCamera, Descriptors descriptors) {
        return features(pointsInCamera, descriptors, ALL_ROUND);
    }

    static Features features(List<Vec3> pointsInCamera, Descriptors descriptors, CameraModel camera) {
        Keypoints.Builder keypoints = Keypoints.builder();
        double[] pixel = new double[2];
        for (Vec3 point : pointsInCamera) {
            camera.project(point, pixel);
            keypoints.add(pixel[0], pixel[1], 1, 1);
        }
        return Features.of(keypoints.build(), descriptors, camera);
    }

    /** Features in random directions. */
    public Features features(int count) {
        return features(Stream.generate(this::direction).limit(count).toList(), descriptors(count));
    }

    /** A frame with a one-pixel picture, at ten frames a second. */
    public static Frame frame(int index) {
        return new Frame(index, index / ListSource.RATE, Image.of(new byte[1], 1, 1));
    }

    static List<Similarity> poses(MapView map) {
        return IntStream.range(0, map.keyframeCount())
                .mapToObj(map::worldFromKeyframe)
                .toList();
    }

    /** The largest of the differences in angle, position and scale. */
    public static double gap(Similarity a, Similarity b) {
        double turn = a.rotation().inverse().times(b.rotation()).angle();
        return Math.max(Math.max(turn, a.translation().distanceTo(b.translation())), Math.abs(a.scale() - b.scale()));
    }

    public static double gap(Pose a, Pose b) {
        return gap(a.toSimilarity(), b.toSimilarity());
    }
}
