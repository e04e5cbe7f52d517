package dev.loupe.api.optimize;

import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.List;

/**
 * How one observation depends on a set of {@link Intrinsics}, to first order. Its sigma does too: otherwise a longer
 * focal length would shrink every error.
 *
 * @param set the number that {@link BundleProblem#addIntrinsics} gave
 * @param ofBearing the bearing's derivative by each unknown
 * @param ofLogSigma the derivative of the sigma's logarithm by each
 */
public record IntrinsicsJacobian(int set, List<Vec3> ofBearing, double[] ofLogSigma) {
    public IntrinsicsJacobian {
        ofBearing = List.copyOf(ofBearing);
        if (ofBearing.size() != ofLogSigma.length
                || !ofBearing.stream().allMatch(Vec3::isFinite)
                || !Arrays.stream(ofLogSigma).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("each unknown needs two finite derivatives, not " + ofBearing + " and "
                    + Arrays.toString(ofLogSigma));
        }
    }

    /** The bearing at some values of the unknowns, before it is made a unit vector again. */
    public Vec3 moved(Vec3 bearing, double[] values) {
        Vec3 moved = bearing;
        for (int term = 0; term < ofLogSigma.length; term++) {
            moved = moved.plus(ofBearing.get(term).times(values[term]));
        }
        return moved;
    }

    /** The factor by which the sigma has grown at some values of the unknowns. */
    public double sigmaFactor(double[] values) {
        double log = 0;
        for (int term = 0; term < ofLogSigma.length; term++) {
            log += ofLogSigma[term] * values[term];
        }
        return Math.exp(log);
    }
}
