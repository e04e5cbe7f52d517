package dev.loupe.api.feature;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Photo;
import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The keypoints of one image with their bearings and descriptors. As safe to share as its {@link Descriptors}. */
public final class Features {
    private final Supplier<Keypoints> keypoints;
    private final Supplier<Descriptors> descriptors;
    private final float[] rays;

    private final int imageWidth;
    private final int imageHeight;

    private Features(Keypoints keypoints, Descriptors descriptors, float[] rays, int imageWidth, int imageHeight) {
        this(() -> keypoints, () -> descriptors, rays, imageWidth, imageHeight);
        if (keypoints.size() != descriptors.size()) {
            throw new IllegalArgumentException(
                    descriptors.size() + " descriptors for " + keypoints.size() + " keypoints");
        }
    }

    private Features(
            Supplier<Keypoints> keypoints,
            Supplier<Descriptors> descriptors,
            float[] rays,
            int imageWidth,
            int imageHeight) {
        this.keypoints = keypoints;
        this.descriptors = descriptors;
        this.rays = rays;
        this.imageWidth = imageWidth;
        this.imageHeight = imageHeight;
    }

    /** Detects and describes a frame's features; for a {@link Rig}, in each camera's own image. */
    public static Features extract(Frame frame, Detector detector, Descriptor descriptor, CameraModel camera) {
        if (camera instanceof Rig rig) {
            return IntStream.range(0, rig.members().size())
                    .mapToObj(member -> extractMember(frame, detector, descriptor, rig, member))
                    .reduce(Features::plus)
                    .orElseThrow();
        }
        Keypoints keypoints = detector.detect(frame);
        return of(keypoints, descriptor.describeIn(frame, keypoints), camera);
    }

    private static Features extractMember(Frame frame, Detector detector, Descriptor descriptor, Rig rig, int member) {
        Frame own = new Frame(
                frame.index(),
                frame.time(),
                rig.imageOf(member, frame.image()),
                frame.mask().map(mask -> rig.imageOf(member, mask)),
                frame.colour().map(photo -> () -> photoOf(rig, member, photo.get())));
        Keypoints keypoints = detector.detect(own);
        Keypoints.Builder stacked = Keypoints.builder();
        IntStream.range(0, keypoints.size()).forEach(k -> stacked.copy(keypoints, k, rig.top(member)));
        return of(stacked.build(), descriptor.describeIn(own, keypoints).complete(), rig);
    }

    private static Photo photoOf(Rig rig, int member, Photo stacked) {
        CameraModel camera = rig.members().get(member).camera();
        int rowBytes = camera.width() * stacked.channels();
        byte[] pixels = new byte[rowBytes * camera.height()];
        for (int row = 0; row < camera.height(); row++) {
            int start = (rig.top(member) + row) * stacked.width() * stacked.channels();
            System.arraycopy(stacked.pixels(), start, pixels, row * rowBytes, rowBytes);
        }
        return new Photo(camera.width(), camera.height(), pixels);
    }

    /** Takes over each keypoint's {@link #bearing} as x, y and z, and its {@link #sigma}, as a saved map has them. */
    public static Features ofRays(Keypoints keypoints, Descriptors descriptors, float[] rays) {
        if (rays.length != 4 * keypoints.size()) {
            throw new IllegalArgumentException(
                    rays.length + " numbers are not four for each of " + keypoints.size() + " keypoints");
        }
        return new Features(keypoints, descriptors, rays, 0, 0);
    }

    /** Gives keypoints their bearings, and leaves out those where the lens sees nothing. */
    public static Features of(Keypoints keypoints, Descriptors descriptors, CameraModel camera) {
        float[] rays = new float[4 * keypoints.size()];
        IntStream.range(0, keypoints.size()).forEach(i -> unproject(keypoints, i, camera, rays));
        Features all = new Features(keypoints, descriptors, rays, camera.width(), camera.height());
        int[] seen =
                IntStream.range(0, all.size()).filter(i -> all.sigma(i) > 0).toArray();
        return seen.length == all.size() ? all : all.select(seen);
    }

    public int size() {
        return rays.length / 4;
    }

    public Keypoints keypoints() {
        return keypoints.get();
    }

    public Descriptors descriptors() {
        return descriptors.get();
    }

    /** These features, with equal keypoints and descriptors that are fetched on each use, as from a file. */
    public Features withSources(Supplier<Keypoints> ofKeypoints, Supplier<Descriptors> ofDescriptors) {
        return new Features(ofKeypoints, ofDescriptors, rays, imageWidth, imageHeight);
    }

    /** The width in pixels of their image; 0 after {@link #ofRays}, until {@link #withImageSize}. */
    public int imageWidth() {
        return imageWidth;
    }

    /** See {@link #imageWidth}. */
    public int imageHeight() {
        return imageHeight;
    }

    public Features withImageSize(int width, int height) {
        return new Features(keypoints, descriptors, rays, width, height);
    }

    /** The unit direction of a feature in the camera's frame. */
    public Vec3 bearing(int i) {
        return new Vec3(rays[4 * i], rays[4 * i + 1], rays[4 * i + 2]);
    }

    /** The radians that one pixel spans at the feature's place and scale: the unit of its errors and thresholds. */
    public double sigma(int i) {
        return rays[4 * i + 3];
    }

    /** How far a feature lies from the direction to a point in the camera's frame, in multiples of its sigma. */
    public double error(int i, Vec3 pointInCamera) {
        return Math.sqrt(BearingError.squared(pointInCamera, bearing(i))) / sigma(i);
    }

    /** These features with their bearings corrected. */
    public Features bent(LensBend distortion) {
        if (distortion.coefficient() == 0) {
            return this;
        }
        float[] corrected = rays.clone();
        IntStream.range(0, size()).forEach(i -> store(distortion.apply(bearing(i)), corrected, i));
        return new Features(keypoints, descriptors, corrected, imageWidth, imageHeight);
    }

    /** These features with another camera's bearings. One keeps its own where that lens sees nothing. */
    public Features seenBy(CameraModel camera) {
        float[] others = rays.clone();
        IntStream.range(0, size()).forEach(i -> unproject(keypoints(), i, camera, others));
        return new Features(keypoints, descriptors, others, imageWidth, imageHeight);
    }

    /** Writes nothing where the lens sees nothing. */
    private static void unproject(Keypoints keypoints, int i, CameraModel camera, float[] rays) {
        float sigma = (float) camera.pixelAngle(keypoints.x(i), keypoints.y(i)) * keypoints.scale(i);
        if (sigma > 0) {
            store(camera.unproject(keypoints.x(i), keypoints.y(i)), rays, i);
            rays[4 * i + 3] = sigma;
        }
    }

    private static void store(Vec3 bearing, float[] rays, int i) {
        rays[4 * i] = (float) bearing.x();
        rays[4 * i + 1] = (float) bearing.y();
        rays[4 * i + 2] = (float) bearing.z();
    }

    /** The same keypoints, described in another way. */
    public Features withDescriptors(Descriptors others) {
        return new Features(keypoints(), others, rays, imageWidth, imageHeight);
    }

    /** These features, then others with the same kind of descriptor. */
    public Features plus(Features more) {
        Keypoints.Builder points = Keypoints.builder();
        IntStream.range(0, size()).forEach(i -> points.copy(keypoints(), i, 0));
        IntStream.range(0, more.size()).forEach(i -> points.copy(more.keypoints(), i, 0));
        float[] all = Arrays.copyOf(rays, rays.length + more.rays.length);
        System.arraycopy(more.rays, 0, all, rays.length, more.rays.length);
        int own = size();
        Descriptors rows = descriptors()
                .gather(
                        own + more.size(),
                        i -> i < own ? descriptors() : more.descriptors(),
                        i -> i < own ? i : i - own);
        return new Features(points.build(), rows, all, imageWidth, imageHeight);
    }

    /** A copy of some features, in the order given. */
    public Features select(int[] indices) {
        Keypoints.Builder points = Keypoints.builder();
        float[] chosen = new float[4 * indices.length];
        for (int n = 0; n < indices.length; n++) {
            int i = indices[n];
            points.copy(keypoints(), i, 0);
            System.arraycopy(rays, 4 * i, chosen, 4 * n, 4);
        }
        return new Features(points.build(), descriptors().select(indices), chosen, imageWidth, imageHeight);
    }
}
