package dev.loupe.flow;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.track.PointTracker;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Points in space, with a detector, descriptors and a point tracker that look the answer up. A frame's image is one
 * grey value, which only tells it from the others.
 */
final class Scene implements Detector, PointTracker {
    static final CameraModel CAMERA = new Pinhole(480, 360, 360);
    static final int POINTS = 1500;

    /** The point tracker finds a point within this many windows of its prediction. */
    private static final int REACH_IN_WINDOWS = 2;

    private record Pinhole(int width, int height, double focal) implements CameraModel {
        @Override
        public Vec3 unproject(double x, double y) {
            return new Vec3(x - (width - 1) / 2.0, y - (height - 1) / 2.0, focal).unit();
        }

        @Override
        public boolean project(Vec3 point, double[] pixel) {
            if (!(point.z() > 0)) {
                return false;
            }
            pixel[0] = (width - 1) / 2.0 + focal * point.x() / point.z();
            pixel[1] = (height - 1) / 2.0 + focal * point.y() / point.z();
            return pixel[0] >= 0 && pixel[0] <= width - 1 && pixel[1] >= 0 && pixel[1] <= height - 1;
        }
    }

    /**
     * How a frame is taken.
     *
     * @param blurred whether the pipeline's descriptor fails on it; the wide-baseline one does not
     * @param visible which points it can show
     * @param sweep its turn from the first row to the last
     */
    record Shot(Pose worldFromCamera, double zoom, boolean blurred, IntPredicate visible, Vec3 sweep) {
        /** From a place on the x axis, looking along z. */
        static Shot at(double x) {
            return new Shot(new Pose(Rotation.IDENTITY, new Vec3(x, 0, 0)), 1, false, point -> true, Vec3.ZERO);
        }

        Shot turned(double yaw) {
            Pose pose = new Pose(Rotation.exp(new Vec3(0, yaw, 0)), worldFromCamera.translation());
            return new Shot(pose, zoom, blurred, visible, sweep);
        }

        Shot zoomed(double factor) {
            return new Shot(worldFromCamera, factor, blurred, visible, sweep);
        }

        Shot swept(Vec3 turn) {
            return new Shot(worldFromCamera, zoom, blurred, visible, turn);
        }

        Shot withBlur() {
            return new Shot(worldFromCamera, zoom, true, visible, sweep);
        }

        Shot showing(IntPredicate points) {
            return new Shot(worldFromCamera, zoom, blurred, points, sweep);
        }

        Shot blank() {
            return showing(point -> false);
        }
    }

    private record Projection(int point, float x, float y) {}

    private record View(boolean blurred, List<Projection> projections) {
        Optional<Projection> at(double x, double y) {
            for (Projection seen : projections) {
                if (Math.abs(seen.x() - x) + Math.abs(seen.y() - y) < 0.01) {
                    return Optional.of(seen);
                }
            }
            return Optional.empty();
        }
    }

    private final Samples samples = new Samples(1);
    private final List<Vec3> points = new ArrayList<>();
    private final Descriptors looks = samples.descriptors(POINTS);
    private final IdentityHashMap<Image, View> views = new IdentityHashMap<>();
    private int flowCalls;

    /** A band round the x axis, 3 to 12 units from it. */
    Scene() {
        for (int i = 0; i < POINTS; i++) {
            double depth = samples.uniform(3, 12);
            points.add(new Vec3(depth * samples.uniform(-2, 2.5), depth * samples.uniform(-0.5, 0.5), depth));
        }
    }

    /** The next frame, at ten a second. */
    Frame film(Shot shot) {
        int index = views.size();
        CameraModel camera = new RollingCamera(
                ZoomedCamera.of(CAMERA, shot.zoom()),
                CameraCorrection.NONE.withReadout(1, 0),
                new Velocity(shot.sweep(), Vec3.ZERO),
                1);
        Pose cameraFromWorld = shot.worldFromCamera().inverse();
        List<Projection> projections = new ArrayList<>();
        double[] pixel = new double[2];
        for (int i = 0; i < POINTS; i++) {
            if (shot.visible().test(i) && camera.project(cameraFromWorld.apply(points.get(i)), pixel)) {
                projections.add(new Projection(i, (float) pixel[0], (float) pixel[1]));
            }
        }
        byte[] grey = new byte[CAMERA.width() * CAMERA.height()];
        Arrays.fill(grey, (byte) (7 * index));
        Image image = Image.of(grey, CAMERA.width(), CAMERA.height());
        views.put(image, new View(shot.blurred(), projections));
        return new Frame(index, index / 10.0, image);
    }

    /** How often the point tracker has run. */
    int flowCalls() {
        return flowCalls;
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Keypoints.Builder corners = Keypoints.builder();
        view(image).projections().forEach(seen -> corners.add(seen.x(), seen.y(), 1, 1));
        return corners.build();
    }

    Descriptor descriptor(boolean bearsBlur) {
        return (image, keypoints) -> {
            View view = view(image);
            if (view.blurred() && !bearsBlur) {
                return samples.descriptors(keypoints.size());
            }
            int[] rows = new int[keypoints.size()];
            Arrays.setAll(
                    rows,
                    i -> view.at(keypoints.x(i), keypoints.y(i)).orElseThrow().point());
            return looks.select(rows);
        };
    }

    @Override
    public float[] track(Image from, Image to, float[] starts, float[] predicted, int window) {
        flowCalls++;
        Map<Integer, Projection> later = new HashMap<>();
        view(to).projections().forEach(seen -> later.put(seen.point(), seen));
        float[] ends = new float[starts.length];
        for (int i = 0; i < ends.length; i += 2) {
            Projection end = later.get(
                    view(from).at(starts[i], starts[i + 1]).orElseThrow().point());
            ends[i] = Float.NaN;
            ends[i + 1] = Float.NaN;
            if (end != null
                    && Math.hypot(end.x() - predicted[i], end.y() - predicted[i + 1]) < REACH_IN_WINDOWS * window) {
                ends[i] = end.x();
                ends[i + 1] = end.y();
            }
        }
        return ends;
    }

    private View view(Image image) {
        return requireNonNull(views.get(image));
    }
}
