package dev.loupe.flow;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;

/** What the map knows of the ranges of a keyframe's features. Valid until the map changes. */
final class LandmarkRanges {
    /** The standard deviation of an inverse range that has not been measured, as a multiple of the scene's. */
    static final double UNMEASURED_RELATIVE_SIGMA = 1.5;

    private static final double NEAR_QUANTILE = 0.9;

    /** The scene's range is at most this multiple of the range of its nearest tenth. */
    private static final double MAX_SCENE_TO_NEAR_RATIO = 3;

    private final MapView map;
    private final int keyframe;
    private final Features features;
    private final Window window;
    private final IntIntHashMap placeOfLandmark;
    private final Similarity keyframeFromWorld;

    LandmarkRanges(MapView map, int keyframe) {
        this.map = map;
        this.keyframe = keyframe;
        features = map.keyframe(keyframe).features();
        window = map.window(keyframe, 1, 0);
        placeOfLandmark = new IntIntHashMap(window.landmarkCount());
        for (int i = 0; i < window.landmarkCount(); i++) {
            placeOfLandmark.put(window.landmark(i), i);
        }
        keyframeFromWorld = map.worldFromKeyframe(keyframe).inverse();
    }

    boolean hasLandmark(int feature) {
        return map.landmarkAt(keyframe, feature) != MapView.NONE;
    }

    /** The inverse range of a feature that has a landmark. */
    double inverseRange(int feature) {
        int place = placeOfLandmark.get(map.landmarkAt(keyframe, feature));
        return 1 / window.point(place).norm();
    }

    /** Gives a row its feature's ray, and its range with the uncertainty that the landmark's baseline leaves. */
    void fill(TrackTable table, int row, double sceneInverseRange) {
        int feature = table.feature[row];
        Vec3 ray = features.bearing(feature);
        double sigma = features.sigma(feature);
        double rangeSigma = UNMEASURED_RELATIVE_SIGMA * sceneInverseRange;
        if (table.mapped[row] && sceneInverseRange > 0) {
            int firstObserver = map.observer(map.landmarkAt(keyframe, feature), 0);
            Vec3 baseline =
                    keyframeFromWorld.apply(map.worldFromKeyframe(firstObserver).translation());
            double precision = baseline.cross(ray).norm() / sigma;
            rangeSigma = 1 / Math.sqrt(Math.pow(rangeSigma, -2) + Math.pow(precision, 2));
        }
        table.setRay(row, ray, sigma);
        table.inverseRange[row] = table.mapped[row] ? inverseRange(feature) : sceneInverseRange;
        table.inverseRangeSigma[row] = rangeSigma;
    }

    /** A scene's inverse range: the median, unless the nearest points, which carry the scale, are far nearer. */
    static double typical(double[] inverseRanges) {
        return Math.max(
                Quantiles.median(inverseRanges), Quantiles.of(inverseRanges, NEAR_QUANTILE) / MAX_SCENE_TO_NEAR_RATIO);
    }
}
