package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A keyframe's picture, to be compared with a later one where their poses say that both show the same things.
 *
 * @param camera with the frame's own focal length
 * @param hasDepth if not, the camera has only turned, and all that it sees counts as far away
 */
record KeyframeView(int keyframe, Frame frame, CameraModel camera, boolean hasDepth) {
    /** A patch has this many cells from its middle to its edge. They are coarse, so that blur and drift do no harm. */
    private static final int RADIUS_CELLS = 3;

    private static final int CELLS_ACROSS_IMAGE = 100;

    /** A patch whose cells deviate less, in grey levels, is blank and proves nothing. */
    private static final double MIN_CONTRAST = 4;

    /** A patch looks the same after this change of view: the angle in radians plus the log of the size's ratio. */
    private static final double MAX_VIEW_CHANGE = 0.35;

    /** A point may be hidden where the later keyframe sees something at less than this share of its range. */
    private static final double MAX_OCCLUDER_RANGE_SHARE = 0.5;

    /** A landmark is unchanged above this correlation. In a dissolve it keeps its shape for long, but fades. */
    private static final double MIN_UNCHANGED_CORRELATION = 0.8;

    private static final double MAX_UNCHANGED_CONTRAST_RATIO = 2;

    private static final int MAX_TRIED_POINTS = 100;

    /** How many patches could be compared, and their median correlation. */
    record Likeness(int patches, double correlation) {}

    /**
     * Compares the patches that a later picture should show too.
     *
     * @param cameraFromKeyframe where the later picture was taken, against its keyframe
     * @param tracks in the later picture, which tell what is in the way there
     */
    Likeness likeness(KeyframeView later, Pose cameraFromKeyframe, TrackTable tracks, MapView map) {
        if (hasDepth != later.hasDepth) {
            return new Likeness(0, Double.NaN);
        }
        Similarity ownFromWorld = map.worldFromKeyframe(keyframe).inverse();
        Similarity laterFromOwn = cameraFromKeyframe
                .toSimilarity()
                .times(ownFromWorld.times(map.worldFromKeyframe(later.keyframe)).inverse());
        int[] features = IntStream.range(0, map.keyframe(keyframe).features().size())
                .filter(feature -> !hasDepth || map.landmarkAt(keyframe, feature) != MapView.NONE)
                .toArray();
        int tried = Math.min(features.length, MAX_TRIED_POINTS);
        double[] correlations = IntStream.range(0, tried)
                .map(n -> features[n * features.length / tried])
                .mapToObj(feature -> hasDepth
                        ? ownFromWorld.apply(map.pointInWorld(map.landmarkAt(keyframe, feature)))
                        : map.keyframe(keyframe).features().bearing(feature))
                .mapToDouble(point -> correlationAt(point, later, laterFromOwn, tracks))
                .filter(Double::isFinite)
                .toArray();
        return new Likeness(correlations.length, Quantiles.median(correlations));
    }

    /** How many of the landmarks that a later keyframe shares still look there as they do here. */
    int unchangedLandmarks(KeyframeView later, MapView map) {
        PixelArray then = PixelArray.of(frame.image());
        PixelArray now = PixelArray.of(later.frame.image());
        Similarity ownFromWorld = map.worldFromKeyframe(keyframe).inverse();
        Pose laterFromOwn = ownFromWorld
                .times(map.worldFromKeyframe(later.keyframe))
                .rigid()
                .inverse();
        Keypoints here = map.keyframe(keyframe).features().keypoints();
        Keypoints there = map.keyframe(later.keyframe).features().keypoints();
        int unchanged = 0;
        for (int feature = 0; feature < here.size(); feature++) {
            int landmark = map.landmarkAt(keyframe, feature);
            int last = landmark == MapView.NONE ? 0 : map.observationCount(landmark) - 1;
            float x = here.x(feature);
            float y = here.y(feature);
            if (last > 0
                    && map.observer(landmark, last) == later.keyframe
                    && FlowFrame.isUsable(frame, x, y, Patch.MARGIN_PIXELS)) {
                double range = ownFromWorld.apply(map.pointInWorld(landmark)).norm();
                double[] warp = PatchAlignment.predictWarp(camera, x, y, 1 / range, laterFromOwn);
                int seen = map.observedFeature(landmark, last);
                Patch patch = new Patch(then, x, y);
                if (patch.align(now, there.x(seen), there.y(seen), warp)
                        && patch.correlation() > MIN_UNCHANGED_CORRELATION
                        && patch.contrastChange() < MAX_UNCHANGED_CONTRAST_RATIO) {
                    unchanged++;
                }
            }
        }
        return unchanged;
    }

    double cellRadians() {
        return camera.pixelAngle() * Math.sqrt((double) camera.width() * camera.height()) / CELLS_ACROSS_IMAGE;
    }

    /** Of a patch that faces this keyframe; NaN unless both pictures should show it, and both have contrast there. */
    private double correlationAt(Vec3 point, KeyframeView later, Similarity laterFromOwn, TrackTable tracks) {
        Vec3 fromLater = point.minus(laterFromOwn.inverse().translation());
        if (point.angleTo(fromLater) + Math.abs(Math.log(point.norm() / fromLater.norm())) > MAX_VIEW_CHANGE) {
            return Double.NaN;
        }
        double cell = point.norm() * cellRadians();
        Vec3 across = new Vec3(0, 1, 0).cross(point).unit().times(cell);
        Vec3[] corners = {point, point.plus(across), point.plus(point.unit().cross(across))};
        double[] there =
                later.project(Arrays.stream(corners).map(laterFromOwn::apply).toArray(Vec3[]::new));
        double[] now = later.patch(there);
        if (now.length == 0
                || (hasDepth
                        && 1 / tracks.inverseRangeNear(there[0], there[1], 0)
                                < MAX_OCCLUDER_RANGE_SHARE
                                        * laterFromOwn.apply(point).norm())) {
            return Double.NaN;
        }
        double[] then = patch(project(corners));
        return then.length == 0 ? Double.NaN : meanProduct(then, now);
    }

    /** The pixels of some points, x and y in turn; NaN for one that is out of view. */
    private double[] project(Vec3[] points) {
        double[] pixels = new double[2 * points.length];
        double[] pixel = new double[2];
        for (int i = 0; i < points.length; i++) {
            boolean seen = camera.project(points[i], pixel);
            pixels[2 * i] = seen ? pixel[0] : Double.NaN;
            pixels[2 * i + 1] = pixel[1];
        }
        return pixels;
    }

    /**
     * With no mean, no slope and a deviation of one; empty if it is blank, masked or out of view.
     *
     * @param at the pixels of its middle cell, of the next across and of the next down
     */
    private double[] patch(double[] at) {
        int side = 2 * RADIUS_CELLS + 1;
        double[] cells = new double[side * side];
        for (int row = 0; row < 2 * side; row++) {
            for (int column = 0; column < 2 * side; column++) {
                double u = (column + 0.5 - side) / 2;
                double v = (row + 0.5 - side) / 2;
                double x = at[0] + u * (at[2] - at[0]) + v * (at[4] - at[0]);
                double y = at[1] + u * (at[3] - at[1]) + v * (at[5] - at[1]);
                if (!FlowFrame.isUsable(frame, x, y, 0)) {
                    return new double[0];
                }
                cells[row / 2 * side + column / 2] += frame.image().at((int) (x + 0.5), (int) (y + 0.5)) / 4.0;
            }
        }
        // Any two streets have a bright sky over dark ground, so the slopes go with the mean.
        takeOut(cells, i -> 1);
        takeOut(cells, i -> i % side - RADIUS_CELLS);
        takeOut(cells, i -> i / side - RADIUS_CELLS);
        double deviation = Math.sqrt(meanProduct(cells, cells));
        Arrays.setAll(cells, i -> cells[i] / deviation);
        return deviation >= MIN_CONTRAST ? cells : new double[0];
    }

    private static void takeOut(double[] cells, IntToDoubleFunction shape) {
        double[] pattern = new double[cells.length];
        Arrays.setAll(pattern, shape);
        double share = meanProduct(cells, pattern) / meanProduct(pattern, pattern);
        Arrays.setAll(cells, i -> cells[i] - share * pattern[i]);
    }

    private static double meanProduct(double[] cells, double[] other) {
        double sum = 0;
        for (int i = 0; i < cells.length; i++) {
            sum += cells[i] * other[i];
        }
        return sum / cells.length;
    }
}
