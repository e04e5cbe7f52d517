package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.opencv.Warp;
import dev.loupe.toolkit.NormalEquations;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * An earlier keyframe as a later camera would see it, if all that it shows lay on the plane that fits its landmarks.
 * Once made, it does not read the map.
 *
 * @param seen the earlier keyframe's features whose landmarks are in view
 * @param points those landmarks, in the later camera
 */
record RectifiedView(
        CameraModel earlierCamera,
        CameraModel camera,
        Similarity earlierFromView,
        int[] seen,
        List<Vec3> points,
        Vec3 plane) {
    /** The warp is exact on a grid, and linear between. */
    private static final int GRID_PIXELS = 16;

    private static final int PLANE_ROUNDS = 5;

    /** For a keyframe's camera at some pose; empty if too few landmarks are in view. */
    static Optional<RectifiedView> of(RefinementContext context, int earlier, int keyframe, Similarity viewFromWorld) {
        MapView map = context.store();
        CameraModel camera = context.camera(keyframe);
        IntFunction<Vec3> inView = feature -> viewFromWorld.apply(map.pointInWorld(map.landmarkAt(earlier, feature)));
        double[] pixel = new double[2];
        int[] seen = Arrays.stream(Landmarks.featuresOf(map, earlier))
                .filter(i -> camera.project(inView.apply(i), pixel))
                .toArray();
        if (seen.length < context.options().minInliers()) {
            return Optional.empty();
        }
        List<Vec3> points = Arrays.stream(seen).mapToObj(inView).toList();
        Similarity earlierFromView = map.worldFromKeyframe(earlier).inverse().times(viewFromWorld.inverse());
        return Optional.of(new RectifiedView(
                context.camera(earlier), camera, earlierFromView, seen, points, planeThrough(points)));
    }

    /** Finds where the warped picture shows a point: where the earlier camera's ray through it meets the plane. */
    boolean project(Vec3 point, double[] pixel) {
        Vec3 origin = earlierFromView.inverse().translation();
        Vec3 ray = point.minus(origin);
        return camera.project(origin.plus(ray.times((1 - plane.dot(origin)) / plane.dot(ray))), pixel);
    }

    Image warp(Image earlierPicture) {
        Warp warp = new Warp(camera.width(), camera.height(), GRID_PIXELS, (x, y, pixel) -> {
            Arrays.fill(pixel, -GRID_PIXELS);
            Vec3 ray = camera.unproject(x, y);
            earlierCamera.project(earlierFromView.apply(ray.times(1 / Math.max(1e-9, plane.dot(ray)))), pixel);
        });
        try (Mats mats = new Mats()) {
            Mat source = mats.own(OpenCv.view(mats.keep(earlierPicture)));
            return OpenCv.toImage(warp.apply(source, Imgproc.INTER_LINEAR, Core.BORDER_REPLICATE, mats));
        }
    }

    /** A robust fit. The inverse range along a bearing is its dot product with the result. */
    private static Vec3 planeThrough(List<Vec3> points) {
        Vec3 plane = Vec3.ZERO;
        double typical =
                1 / Quantiles.median(points.stream().mapToDouble(Vec3::norm).toArray());
        for (int round = 0; round < PLANE_ROUNDS; round++) {
            NormalEquations equations = new NormalEquations(3);
            double[] row = new double[3];
            for (Vec3 point : points) {
                point.unit().store(row, 0);
                double error = ((round == 0 ? typical : plane.dot(point.unit())) - 1 / point.norm()) / typical;
                equations.addRow(row, 0, -1 / point.norm(), 1 / (0.01 + error * error));
            }
            plane = equations.solve(1e-6).map(found -> Vec3.at(found, 0)).orElse(plane);
        }
        return plane;
    }
}
