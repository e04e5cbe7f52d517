package dev.loupe.checks;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * How alike the residuals of neighbouring landmarks in one keyframe are. A quadratic field is taken away first, which
 * is all that a rolling shutter or a slightly wrong lens would leave.
 */
final class ResidualPattern {
    private static final int MIN_RESIDUALS = 40;
    private static final int MAX_RESIDUALS = 300;
    /** A landmark with two views takes up nearly any error. */
    private static final int MIN_VIEWS = 3;

    private static final double MAX_SIGMAS = 3;
    /** Residuals below this share of a feature's sigma are rounding, whatever their pattern. */
    private static final double MIN_SIGMAS = 0.05;

    private static final int TERMS = 6;
    private static final int NEIGHBOURS = 4;
    /** Nearer features share pixels, and so their noise. Both are shares of the picture's diagonal. */
    private static final double MIN_DISTANCE = 0.0125;

    private static final double MAX_DISTANCE = 0.2;

    /** {@code error} is in sigmas. */
    private record Residual(int feature, Vec3 bearing, Vec3 error) {}

    private ResidualPattern() {}

    /** About 0 for noise, and NaN for a keyframe with too few landmarks. */
    static double correlation(MapView map, int keyframe) {
        List<Residual> all = residuals(map, keyframe);
        if (all.size() < MIN_RESIDUALS) {
            return Double.NaN;
        }
        Vec3[] errors = lessQuadraticField(all);
        Neighbours neighbours = new Neighbours(map.keyframe(keyframe).features(), all.size(), i -> all.get(i).feature);
        double common = 0;
        double total = 0;
        for (int i = 0; i < errors.length; i++) {
            for (int j : neighbours.of(i, NEIGHBOURS, MIN_DISTANCE, MAX_DISTANCE)) {
                common += 2 * errors[i].dot(errors[j]);
                total += errors[i].dot(errors[i]) + errors[j].dot(errors[j]) + MIN_SIGMAS * MIN_SIGMAS;
            }
        }
        return common / total;
    }

    private static List<Residual> residuals(MapView map, int keyframe) {
        Features features = map.keyframe(keyframe).features();
        CameraCorrection correction = map.cameraOf(keyframe).correction();
        Similarity fromWorld = map.worldFromKeyframe(keyframe).inverse();
        List<Residual> all = new ArrayList<>();
        for (int i = 0; i < features.size(); i++) {
            int landmark = map.landmarkAt(keyframe, i);
            if (landmark != MapView.NONE && map.observationCount(landmark) >= MIN_VIEWS) {
                Vec3 bearing = correction.undistort(features.bearing(i));
                Vec3 seen = fromWorld.apply(map.pointInWorld(landmark)).unit();
                Vec3 error = seen.minus(bearing).times(1 / features.sigma(i));
                if (error.norm() < MAX_SIGMAS) {
                    all.add(new Residual(i, bearing, error));
                }
            }
        }
        return Spread.over(all.size(), MAX_RESIDUALS).mapToObj(all::get).toList();
    }

    private static Vec3[] lessQuadraticField(List<Residual> all) {
        SimpleMatrix errors = new SimpleMatrix(all.size(), 3);
        SimpleMatrix terms = new SimpleMatrix(all.size(), TERMS);
        for (int i = 0; i < all.size(); i++) {
            Vec3 error = all.get(i).error;
            Vec3 at = all.get(i).bearing;
            errors.setRow(i, 0, error.x(), error.y(), error.z());
            terms.setRow(i, 0, 1, at.x(), at.y(), at.x() * at.x(), at.x() * at.y(), at.y() * at.y());
        }
        SimpleMatrix across = terms.transpose();
        SimpleMatrix field = across.mult(terms).pseudoInverse().mult(across.mult(errors));
        double[] rest = errors.minus(terms.mult(field)).getDDRM().getData();
        return IntStream.range(0, all.size()).mapToObj(i -> Vec3.at(rest, i)).toArray(Vec3[]::new);
    }
}
