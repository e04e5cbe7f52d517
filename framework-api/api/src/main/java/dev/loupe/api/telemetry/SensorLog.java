package dev.loupe.api.telemetry;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The samples of one sensor, in the order of their times. Immutable. */
public final class SensorLog {
    private record Sample(double time, Vec3 value) {}

    private final Sensor sensor;
    private final String name;
    private final String origin;
    private final List<Sample> samples;

    private SensorLog(Sensor sensor, String name, String origin, List<Sample> samples) {
        this.name = name;
        this.sensor = sensor;
        this.origin = origin;
        this.samples = samples;
    }

    /** {@code origin} stands for the log in messages: a file's name, perhaps with a topic. */
    public static Builder builder(Sensor sensor, String origin) {
        return new Builder(sensor, sensor.key(), origin);
    }

    /** The same by a {@link #name}, which may be of a plugin's own kind, such as {@code barometer}. */
    public static Builder builder(String name, String origin) {
        Sensor sensor = Stream.of(Sensor.values())
                .filter(known -> known.key().equals(name))
                .findFirst()
                .orElse(Sensor.OTHER);
        return new Builder(sensor, name, origin);
    }

    /** The key of its {@link Sensor}, or the name of a plugin's own kind. */
    public String name() {
        return name;
    }

    public Sensor sensor() {
        return sensor;
    }

    public String origin() {
        return origin;
    }

    public int size() {
        return samples.size();
    }

    /** In seconds. */
    public double time(int sample) {
        return samples.get(sample).time();
    }

    /** In the units that its {@link Sensor} states. */
    public Vec3 value(int sample) {
        return samples.get(sample).value();
    }

    /** This log with an offset, in seconds, added to every time. */
    public SensorLog shifted(double seconds) {
        return new SensorLog(
                sensor,
                name,
                origin,
                samples.stream()
                        .map(sample -> new Sample(sample.time() + seconds, sample.value()))
                        .toList());
    }

    /** Takes samples in any order. */
    public static final class Builder {
        private final Sensor sensor;
        private final String name;
        private final String origin;
        private final List<Sample> samples = new ArrayList<>();

        private Builder(Sensor sensor, String name, String origin) {
            this.name = name;
            this.sensor = sensor;
            this.origin = origin;
        }

        /**
         * Adds a sample, unless it is no measurement: one with NaN in place of a needed value, or a fix at 0° north and
         * 0° east, which receivers give while they have none.
         *
         * @throws InputException if a fix is no place on Earth
         */
        public Builder add(double time, double x, double y, double z) {
            boolean measured = switch (sensor) {
                case GPS -> Double.isFinite(x + y) && (x != 0 || y != 0);
                case SPEED, OTHER -> Double.isFinite(x);
                default -> Double.isFinite(x + y + z);
            };
            if (!measured || !Double.isFinite(time)) {
                return this;
            }
            if (sensor == Sensor.GPS && (Math.abs(x) > 90 || Math.abs(y) > 180)) {
                throw new InputException(origin + ": latitude " + x + " and longitude " + y
                        + " are no place on Earth; they must be in degrees, and in that order");
            }
            samples.add(new Sample(time, new Vec3(x, y, Double.isFinite(z) ? z : Double.NaN)));
            return this;
        }

        /** The same for a speed, or another single number. */
        public Builder add(double time, double speed) {
            return add(time, speed, Double.NaN, Double.NaN);
        }

        public SensorLog build() {
            return new SensorLog(
                    sensor,
                    name,
                    origin,
                    samples.stream()
                            .sorted(Comparator.comparingDouble(Sample::time))
                            .toList());
        }
    }
}
