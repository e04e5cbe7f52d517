package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.SensorLog;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Samples at ascending times, linear between them. A gap of over {@code maxGap} usual steps is not bridged. */
record Signal(double[] times, IntFunction<Vec3> values, double maxGap, double step) {
    private static final double MAX_GAP_IN_SAMPLES = 10;

    Signal(double[] times, IntFunction<Vec3> values, double maxGap) {
        this(times, values, maxGap, usualStep(times));
    }

    Signal(SensorLog log) {
        this(IntStream.range(0, log.size()).mapToDouble(log::time).toArray(), log::value, MAX_GAP_IN_SAMPLES);
    }

    /** NaN for fewer than two times. */
    static double usualStep(double[] times) {
        DoubleStream steps = IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]);
        return Quantiles.median(steps.filter(step -> step > 0).toArray());
    }

    /** The last sample up to a time, or the first of all. */
    int before(double time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    /** Not finite outside the samples and in their gaps. */
    Vec3 at(double time) {
        int i = before(time);
        Vec3 value = values.apply(i);
        if (time == times[i]) {
            return value;
        }
        if (time < times[i] || i + 1 == times.length || times[i + 1] - times[i] > maxGap * step) {
            return Vec3.NONE;
        }
        return value.plus(values.apply(i + 1).minus(value).times((time - times[i]) / (times[i + 1] - times[i])));
    }

    /** Into how many steps to cut a span of time, so that no sample is passed over. */
    int stepsIn(double seconds) {
        return Math.max(1, (int) Math.ceil(seconds / step - 1e-6));
    }
}
