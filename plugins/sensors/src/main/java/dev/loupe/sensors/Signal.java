package dev.loupe.sensors;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.SensorLog;
import java.util.stream.IntStream;

/** A sensor's log as a function of time, linear between its samples. */
final class Signal {
    /** A longer gap is not bridged. */
    private static final double MAX_GAP_IN_SAMPLES = 10;

    private final SensorLog log;
    private final double[] times;
    private final double step;

    Signal(SensorLog log) {
        this.log = log;
        times = IntStream.range(0, log.size()).mapToDouble(log::time).toArray();
        step = Times.usualStep(times);
    }

    /** Not finite outside the log and in its gaps. */
    Vec3 at(double time) {
        int i = Times.before(times, time);
        if (time == times[i]) {
            return log.value(i);
        }
        if (time < times[i] || i + 1 == times.length || times[i + 1] - times[i] > MAX_GAP_IN_SAMPLES * step) {
            return Vec3.NONE;
        }
        return log.value(i)
                .plus(log.value(i + 1).minus(log.value(i)).times((time - times[i]) / (times[i + 1] - times[i])));
    }

    /** Into how many steps to cut a span of time, so that no sample is passed over. */
    int stepsIn(double seconds) {
        return Math.max(1, (int) Math.ceil(seconds / step - 1e-6));
    }
}
