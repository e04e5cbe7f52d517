package dev.loupe.sensors;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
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

    /** Reads the map as it stands now. A saved map's keyframes are on another clock. */
    Odometry(MapFrame frame, Signal speed) {
        this.speed = speed;
        CameraPath path = frame.path();
        List<Keyframe> keyframes = Arrays.stream(frame.store().members(frame.map()))
                .filter(id -> id >= frame.recording().firstKeyframe())
                .mapToObj(frame.store()::keyframe)
                .sorted(Comparator.comparingDouble(Keyframe::time))
                .toList();
        for (int i = 1; i < keyframes.size(); i++) {
            double start = keyframes.get(i - 1).time();
            double end = keyframes.get(i).time();
            double chord = (end - start) / CHORDS_PER_STEP;
            double length = 0;
            for (int n = 0; n < CHORDS_PER_STEP; n++) {
                length += path.centreAt(start + n * chord).distanceTo(path.centreAt(start + (n + 1) * chord));
            }
            if (length > 0 && chord > 0) {
                steps.add(new Step(keyframes.get(i).id(), start, end, length));
            }
        }
    }

    /** What to add to the sensor's times: 0, unless a shift makes the two speeds agree far better. */
    double timeOffset() {
        double fewest = Math.max(5 * NEIGHBOURS, 0.8 * ratios(0).size());
        DoubleUnaryOperator misfit = offset -> {
            double[] logs = ratios(offset).stream().mapToDouble(Ratio::log).toArray();
            // The map's scale drifts slowly, so only changes over a few steps count.
            double changes = 0;
            for (int i = NEIGHBOURS; i < logs.length; i++) {
                changes += Math.abs(logs[i] - logs[i - NEIGHBOURS]);
            }
            return logs.length < fewest ? Double.NaN : changes / (logs.length - NEIGHBOURS);
        };
        double best = LineSearch.fine(misfit, MAX_OFFSET_SECONDS, 0.25);
        return misfit.applyAsDouble(best) < 0.8 * misfit.applyAsDouble(0) ? best : 0;
    }

    /** Without the steps on the spot, whose lengths are noise. */
    private List<Ratio> ratios(double offset) {
        List<Ratio> ratios = new ArrayList<>();
        for (Step step : steps) {
            double metres = travelled(step.start() - offset, step.end() - offset);
            if (metres > 0) {
                ratios.add(new Ratio(step.keyframe(), Math.log(metres / step.length()), metres));
            }
        }
        double usual = Quantiles.median(ratios.size(), i -> ratios.get(i).metres());
        return ratios.stream().filter(ratio -> ratio.metres() > usual / 4).toList();
    }

    private double travelled(double start, double end) {
        int count = 2 * speed.stepsIn(end - start);
        double step = (end - start) / count;
        double metres = 0;
        for (int i = 0; i < count; i++) {
            metres += step * Math.abs(speed.at(start + (i + 0.5) * step).x());
        }
        return metres;
    }

    /** The ratios without those that stand out from their neighbours, as when a wheel slips. */
    List<Ratio> inliers(double offset) {
        List<Ratio> ratios = ratios(offset);
        double limit = 5 * noise(ratios);
        return IntStream.range(0, ratios.size())
                .filter(i -> Math.abs(deviation(ratios, i)) <= limit)
                .mapToObj(ratios::get)
                .toList();
    }

    /** Over all these steps together. */
    static double metresPerUnit(List<Ratio> ratios) {
        return ratios.stream().mapToDouble(Ratio::metres).sum()
                / ratios.stream()
                        .mapToDouble(ratio -> ratio.metres() / Math.exp(ratio.log()))
                        .sum();
    }

    /** The sigma of one ratio. */
    static double noise(List<Ratio> ratios) {
        DoubleStream deviations = IntStream.range(0, ratios.size()).mapToDouble(i -> deviation(ratios, i));
        return Math.max(MIN_NOISE, Spread.sigmaOf(deviations));
    }

    /** Whether the ratios lie farther from 0 than their noise explains. */
    static boolean showsDrift(List<Ratio> ratios) {
        return Quantiles.of(ratios.size(), i -> Math.abs(ratios.get(i).log()), 0.9) > 2.5 * noise(ratios);
    }

    private static double deviation(List<Ratio> ratios, int i) {
        List<Ratio> near = new ArrayList<>(ratios.subList(Math.max(0, i - NEIGHBOURS), i));
        near.addAll(ratios.subList(i + 1, Math.min(ratios.size(), i + NEIGHBOURS + 1)));
        return ratios.get(i).log()
                - Quantiles.median(near.size(), n -> near.get(n).log());
    }
}
