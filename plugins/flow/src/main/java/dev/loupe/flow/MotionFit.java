package dev.loupe.flow;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.optimize.Loss;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A frame's pose against the reference keyframe, from tracks whose depths are known well, poorly or not at all. A
 * depth's uncertainty widens the error along its epipolar line. So one formula serves a landmark, a far point, a new
 * corner and a turn on the spot.
 */
final class MotionFit {
    /** The loss narrows step by step, in pixels, so that a poor start still finds the majority's motion. */
    private static final double[] WIDTHS = {8, 3, 1.5, 1, 1};

    private static final double NOISE_MULTIPLE = 4;
    private static final double MOST_WIDENING = 3;

    /** A pose with the sightings that agree. */
    record Result(Pose cameraFromKeyframe, List<Sighting> inliers) {}

    private final List<Sighting> sightings;
    private final BearingError error = new BearingError();
    private final double[] rows = new double[12];

    /** Turns the last linearisation's two errors into independent ones of unit variance, row by row. */
    private final double[] whitening = new double[4];

    private double depthStep;

    MotionFit(List<Sighting> sightings) {
        this.sightings = sightings;
    }

    Result solve(Pose start, double maxError) {
        Pose pose = start;
        for (double width : WIDTHS) {
            pose = step(pose, new Loss(Loss.Kind.CAUCHY, width));
        }
        Pose solved = pose;
        double[] errors = sightings.stream()
                .mapToDouble(sighting -> Math.sqrt(linearise(solved, sighting)))
                .toArray();
        // Blur and a rolling shutter raise the noise of a whole frame.
        double limit =
                Math.min(MOST_WIDENING * maxError, Math.max(maxError, NOISE_MULTIPLE * Quantiles.median(errors)));
        return new Result(
                pose,
                IntStream.range(0, errors.length)
                        .filter(i -> errors[i] <= limit)
                        .mapToObj(sightings::get)
                        .toList());
    }

    /** Makes a result's sightings the tracks' last. */
    static void adopt(Result result) {
        MotionFit fit = new MotionFit(result.inliers());
        for (Sighting sighting : result.inliers()) {
            fit.linearise(result.cameraFromKeyframe(), sighting);
            sighting.track().likelyInverseRange = Math.max(0, sighting.track().inverseRange + fit.depthStep);
            sighting.track().last = sighting;
        }
    }

    private Pose step(Pose pose, Loss loss) {
        DMatrixRMaj normal = new DMatrixRMaj(6, 6);
        DMatrixRMaj descent = new DMatrixRMaj(6, 1);
        double[] row = new double[6];
        for (Sighting sighting : sightings) {
            double weight = loss.weight(linearise(pose, sighting));
            error.byPose(sighting.track().inverseRange, rows);
            for (int r = 0; r < 4; r += 2) {
                double residual = whitened(r);
                for (int i = 0; i < 6; i++) {
                    row[i] = whitening[r] * rows[i] + whitening[r + 1] * rows[6 + i];
                    descent.data[i] -= weight * row[i] * residual;
                    for (int j = 0; j <= i; j++) {
                        normal.data[6 * i + j] += weight * row[i] * row[j];
                    }
                }
            }
        }
        for (int i = 0; i < 36; i++) {
            // The trace keeps a position that nothing measures where it is.
            normal.data[i] = i % 7 == 0
                    ? normal.data[i] * (1 + 1e-6) + 1e-9
                    : normal.data[6 * Math.max(i / 6, i % 6) + Math.min(i / 6, i % 6)];
        }
        DMatrixRMaj step = new DMatrixRMaj(6, 1);
        return CommonOps_DDRM.solveSPD(normal, descent, step) && Double.isFinite(CommonOps_DDRM.elementSum(step))
                ? pose.stepped(step.data, 0)
                : pose;
    }

    private double whitened(int row) {
        return whitening[row] * error.residual(0) + whitening[row + 1] * error.residual(1);
    }

    /** Returns the squared error, in the track's sigmas. */
    private double linearise(Pose pose, Sighting sighting) {
        Track track = sighting.track();
        error.linearise(track.rayIn(pose, track.inverseRange), sighting.bearing());
        double byDepthX = error.byPoint(0).dot(pose.translation());
        double byDepthY = error.byPoint(1).dot(pose.translation());
        double length = Math.sqrt(byDepthX * byDepthX + byDepthY * byDepthY);
        double alongX = length > 0 ? byDepthX / length : 1;
        double alongY = length > 0 ? byDepthY / length : 0;
        double slack = length * track.uncertainty;
        double along = 1 / Math.sqrt(track.sigma * track.sigma + slack * slack);
        whitening[0] = along * alongX;
        whitening[1] = along * alongY;
        whitening[2] = -alongY / track.sigma;
        whitening[3] = alongX / track.sigma;
        depthStep = -whitened(0) * along * slack * track.uncertainty;
        // What moves away from the epipole too slowly even for a point at infinity is another vehicle.
        double beyond = Math.min(0, track.inverseRange + depthStep) * length / track.sigma;
        return whitened(0) * whitened(0) + whitened(2) * whitened(2) + beyond * beyond;
    }
}
