package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.opencv.Warp;
import dev.loupe.toolkit.NormalEquations;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Matches an earlier keyframe's landmarks in a later one whose view is rolled, nearer or more oblique. The earlier
 * picture is warped to the later view, through the plane that fits its landmarks, and described again. So a descriptor
 * that bears no such change still serves.
 *
 * @param recentred whether to trust only the keyframe's orientation, and assume that the two look at the same thing
 */
record RectifiedMatching(RefinementContext context, boolean recentred) implements RevisitVerifier.Pairing {
    /** How far from its projection a landmark is sought. */
    private static final double SEARCH_RADIANS = 0.6;

    /** The warp is exact on a grid, and linear between. */
    private static final int GRID_PIXELS = 16;

    private static final int PLANE_ROUNDS = 5;

    @Override
    public LoopCandidate pair(int keyframe, int earlier) {
        return prepare(keyframe, earlier).get();
    }

    /** Reads the map now, and gives the rest of the work, which may run on any thread. */
    Supplier<LoopCandidate> prepare(int keyframe, int earlier) {
        Optional<Frame> picture = context.recording().picture(earlier);
        Supplier<Matches> matches =
                picture.isPresent() ? match(keyframe, earlier, picture.get().image()) : () -> Matches.NONE;
        return () -> new LoopCandidate(earlier, 0, matches.get());
    }

    private Supplier<Matches> match(int keyframe, int earlier, Image picture) {
        MapView map = context.store();
        CameraModel camera = context.camera(keyframe);
        int[] mapped = Landmarks.featuresOf(map, earlier);
        IntFunction<Vec3> inWorld = feature -> map.pointInWorld(map.landmarkAt(earlier, feature));
        Similarity viewFromWorld = recentred
                ? facingTheSame(keyframe, earlier)
                : map.worldFromKeyframe(keyframe).inverse();
        Similarity earlierFromView = map.worldFromKeyframe(earlier).inverse().times(viewFromWorld.inverse());
        double[] pixel = new double[2];
        int[] seen = Arrays.stream(mapped)
                .filter(i -> camera.project(viewFromWorld.apply(inWorld.apply(i)), pixel))
                .toArray();
        if (seen.length < context.options().minInliers()) {
            return () -> Matches.NONE;
        }
        List<Vec3> points =
                Arrays.stream(seen).mapToObj(inWorld).map(viewFromWorld::apply).toList();
        Vec3 plane = planeThrough(points);
        Similarity viewFromEarlier = earlierFromView.inverse();
        Keypoints.Builder places = Keypoints.builder();
        double[] centres = new double[3 * seen.length];
        for (int n = 0; n < seen.length; n++) {
            // A landmark off the plane shows where its ray meets the plane.
            Vec3 origin = viewFromEarlier.translation();
            Vec3 ray = points.get(n).minus(origin);
            camera.project(origin.plus(ray.times((1 - plane.dot(origin)) / plane.dot(ray))), pixel);
            double x = Math.max(0, Math.min(camera.width() - 1, pixel[0]));
            places.add(x, Math.max(0, Math.min(camera.height() - 1, pixel[1])), 1, 0);
            points.get(n).unit().store(centres, n);
        }
        CameraModel earlierCamera = context.camera(earlier);
        Features later = map.keyframe(keyframe).features();
        UnaryOperator<Vec3> pointOfRay = ray -> earlierFromView.apply(ray.times(1 / Math.max(1e-9, plane.dot(ray))));
        return () -> {
            Image warped = warp(picture, earlierCamera, camera, pointOfRay);
            Descriptors described = context.descriptor().describe(warped, places.build());
            return context.matcher()
                    .match(described, later, Gate.window(centres, SEARCH_RADIANS))
                    .withQueries(n -> seen[n]);
        };
    }

    /** The keyframe's camera-from-world pose, shifted until the centres of the two keyframes' landmarks coincide. */
    private Similarity facingTheSame(int keyframe, int earlier) {
        MapView map = context.store();
        Similarity believed = map.worldFromKeyframe(keyframe);
        Vec3 shift = map.worldFromKeyframe(earlier)
                .apply(Landmarks.centre(map, earlier))
                .minus(believed.apply(Landmarks.centre(map, keyframe)));
        return new Pose(Rotation.IDENTITY, shift).toSimilarity().times(believed).inverse();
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

    private static Image warp(Image picture, CameraModel from, CameraModel to, UnaryOperator<Vec3> pointOfRay) {
        Warp warp = new Warp(to.width(), to.height(), GRID_PIXELS, (x, y, pixel) -> {
            Arrays.fill(pixel, -GRID_PIXELS);
            from.project(pointOfRay.apply(to.unproject(x, y)), pixel);
        });
        try (Mats mats = new Mats()) {
            Mat source = mats.own(OpenCv.view(mats.keep(picture)));
            return OpenCv.toImage(warp.apply(source, Imgproc.INTER_LINEAR, Core.BORDER_REPLICATE, mats));
        }
    }
}
