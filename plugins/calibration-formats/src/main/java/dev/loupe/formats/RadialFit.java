package dev.loupe.formats;

import dev.loupe.api.input.InputException;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Stands a Kannala-Brandt fisheye in for a round lens that no camera model here has. */
final class RadialFit {
    private static final int SAMPLES = 400;
    private static final int TERMS = 5;

    /** Beyond this angle the corners of a fisheye's image are dark, and its calibration only extrapolates. */
    private static final double MAX_LIT_RADIANS = Math.toRadians(100);

    private RadialFit() {}

    /** From the principal point to the farthest corner, in focal lengths. The size must be set. */
    static double reach(CalibrationBuilder lens) {
        return Math.hypot(
                Math.max(lens.number("cx"), lens.number("width") - 1 - lens.number("cx")) / lens.number("fx"),
                Math.max(lens.number("cy"), lens.number("height") - 1 - lens.number("cy")) / lens.number("fy"));
    }

    /** Some tools' k4 is a factor of the radius to the eighth, not OpenCV's k4. */
    static CalibrationBuilder neglectEighthPower(CalibrationBuilder lens, double k4) {
        return lens.neglect("the radial term k4", Math.abs(k4) * Math.pow(reach(lens), 9) * lens.number("fx"));
    }

    /** Khomutenko's extended unified model. */
    static CalibrationBuilder extendedUnified(CalibrationBuilder lens, double alpha, double beta) {
        DoubleUnaryOperator depth = r -> (1 - beta * alpha * alpha * r * r)
                / (alpha * Math.sqrt(1 - (2 * alpha - 1) * beta * r * r) + 1 - alpha);
        return of("the extended unified model", lens, depth);
    }

    /** Fitzgibbon's division model, with {@code k} for radii in focal lengths. */
    static CalibrationBuilder division(CalibrationBuilder lens, double k) {
        return of("the division model", lens, r -> 1 + k * r * r);
    }

    /**
     * Scaramuzza's model, for a lens whose focal lengths are the stretch of each axis. The terms give the ray's -z.
     * {@code shear} is the sum of the stretch's off-diagonal terms; their difference only rolls the camera.
     */
    static CalibrationBuilder scaramuzza(CalibrationBuilder plane, double[] terms, double shear) {
        DoubleUnaryOperator depth = r -> -IntStream.range(0, terms.length)
                .mapToDouble(i -> terms[i] * Math.pow(r, i))
                .sum();
        CalibrationBuilder lens = of("Scaramuzza's model", plane, depth);
        return lens.skew(shear * lens.number("fx"));
    }

    /** {@code depth} is the z of the ray whose x and y are a pixel's offset in focal lengths, by their length. */
    private static CalibrationBuilder of(String model, CalibrationBuilder lens, DoubleUnaryOperator depth) {
        String where = lens.build().origin();
        List<double[]> samples = samples(lens, depth);
        if (samples.size() < SAMPLES / 10) {
            throw new InputException(where + ": the numbers of " + model + " describe no lens for this image size");
        }
        SimpleMatrix powers = new SimpleMatrix(samples.size(), TERMS);
        SimpleMatrix radii = new SimpleMatrix(samples.size(), 1);
        double widest = samples.get(samples.size() - 1)[0];
        for (int i = 0; i < samples.size(); i++) {
            for (int term = 0; term < TERMS; term++) {
                powers.set(i, term, Math.pow(samples.get(i)[0] / widest, 2 * term + 1));
            }
            radii.set(i, samples.get(i)[1]);
        }
        SimpleMatrix terms = powers.pseudoInverse().mult(radii);
        double gain = terms.get(0) / widest;
        double pixels = powers.mult(terms).minus(radii).elementMaxAbs() * lens.number("fx");
        return new CalibrationBuilder(where, "fisheye")
                .size(lens.number("width"), lens.number("height"))
                .focal(gain * lens.number("fx"), gain * lens.number("fy"), lens.number("cx"), lens.number("cy"))
                .distortion(IntStream.range(1, TERMS)
                        .mapToDouble(i -> terms.get(i) / Math.pow(widest, 2 * i + 1) / gain)
                        .toArray())
                .neglect("the difference between " + model + " and the nearest fisheye", pixels);
    }

    /** Angles with their radii, outwards for as long as the lens is one. */
    private static List<double[]> samples(CalibrationBuilder lens, DoubleUnaryOperator depth) {
        double inscribed =
                Math.min(lens.number("width") / lens.number("fx"), lens.number("height") / lens.number("fy")) / 2;
        List<double[]> samples = new ArrayList<>();
        double last = 0;
        for (int i = 1; i <= SAMPLES; i++) {
            double radius = reach(lens) * i / SAMPLES;
            double angle = Math.atan2(radius, depth.applyAsDouble(radius));
            if (!(angle > last) || !Double.isFinite(radius) || (angle > MAX_LIT_RADIANS && radius > inscribed)) {
                break;
            }
            samples.add(new double[] {angle, radius});
            last = angle;
        }
        return samples;
    }
}
