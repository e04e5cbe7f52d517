package dev.loupe.sensors;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Compares the way that the camera went from keyframe to keyframe with the way that a speed sensor measured. */
final class Odometry {
    /** More would add up the jitter of the poses. */
    private static final int CHORDS_PER_STEP = 2;

    private static final int NEIGHBOURS = 4;
    private static final double MIN_NOISE = 0.005;
    private static final double MAX_OFFSET_SECONDS = 5;

    /** The step that ends at a keyframe, in world units. */
    private record Step(int keyframe, double start, double end, double length) {}

    /** The logarithm of the metres in a world unit, over the step that ends at a keyframe. */
    record Ratio(int keyframe, double log, double metres) {}

    private final Signal speed;
    private final List<Step> steps = new ArrayList<>();

    Odometry(CameraPath path, List<Keyframe> keyframes, Signal speed) {
        this.speed = speed;
        for (int i = 1; i < keyframes.size(); i++) {
            double start = keyframes.get(i - 1).time();
            double chord = (keyframes.get(i).time() - start) / CHORDS_PER_STEP;
            double length = IntStream.range(0, CHORDS_PER_STEP)
                    .mapToDouble(
                            n -> path.centreAt(start + n * chord).distanceTo(path.centreAt(start + (n + 1) * chord)))
                    .sum();
            if (length > 0 && chord > 0) {
                steps.add(
                        new Step(keyframes.get(i).id(), start, keyframes.get(i).time(), length));
            }
        }
    }

    /** What to add to the sensor's times: 0, unless a shift makes the two speeds agree far better. */
    double timeOffset() {
        int count = ratios(0).size();
        DoubleUnaryOperator misfit = offset -> {
            List<Ratio> ratios = ratios(offset);
            // The map's scale drifts slowly, so only changes over a few steps count.
            return ratios.size() < Math.max(5 * NEIGHBOURS, 0.8 * count)
                    ? Double.NaN
                    : IntStream.range(NEIGHBOURS, ratios.size())
                            .mapToDouble(i -> Math.abs(ratios.get(i).log()
                                    - ratios.get(i - NEIGHBOURS).log()))
                            .average()
                            .orElseThrow();
        };
        double best = LineSearch.fine(misfit, MAX_OFFSET_SECONDS, 0.25);
        return misfit.applyAsDouble(best) < 0.8 * misfit.applyAsDouble(0) ? best : 0;
    }

    /** Without the steps on the spot, whose lengths are noise. */
    List<Ratio> ratios(double offset) {
        List<Ratio> all = steps.stream()
                .map(step -> {
                    double metres = travelled(step.start() - offset, step.end() - offset);
                    return new Ratio(step.keyframe(), Math.log(metres / step.length()), metres);
                })
                .filter(ratio -> Double.isFinite(ratio.log()))
                .toList();
        double usual = Quantiles.median(all.stream().mapToDouble(Ratio::metres).toArray());
        return all.stream().filter(ratio -> ratio.metres() > usual / 4).toList();
    }

    private double travelled(double start, double end) {
        int count = 2 * speed.stepsIn(end - start);
        double step = (end - start) / count;
        return step
                * IntStream.range(0, count)
                        .mapToDouble(
                                i -> Math.abs(speed.at(start + (i + 0.5) * step).x()))
                        .sum();
    }

    /** The sigma of one ratio. */
    static double noise(List<Ratio> ratios) {
        return Math.max(
                MIN_NOISE, Spread.sigmaOf(IntStream.range(0, ratios.size()).mapToDouble(i -> deviation(ratios, i))));
    }

    /** Without those that stand out from their neighbours, as when a wheel slips. */
    static List<Ratio> inliers(List<Ratio> ratios) {
        double limit = 5 * noise(ratios);
        return IntStream.range(0, ratios.size())
                .filter(i -> Math.abs(deviation(ratios, i)) <= limit)
                .mapToObj(ratios::get)
                .toList();
    }

    /** Whether the ratios lie farther from 0 than their noise explains. */
    static boolean showsDrift(List<Ratio> ratios) {
        double[] sizes =
                ratios.stream().mapToDouble(ratio -> Math.abs(ratio.log())).toArray();
        return Quantiles.of(sizes, 0.9) > 2.5 * noise(ratios);
    }

    private static double deviation(List<Ratio> ratios, int i) {
        return ratios.get(i).log()
                - Quantiles.median(
                        IntStream.range(Math.max(0, i - NEIGHBOURS), Math.min(ratios.size(), i + NEIGHBOURS + 1))
                                .filter(other -> other != i)
                                .mapToDouble(other -> ratios.get(other).log())
                                .toArray());
    }
}
