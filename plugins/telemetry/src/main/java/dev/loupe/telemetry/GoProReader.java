package dev.loupe.telemetry;

import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The telemetry track of a GoPro's video. Each packet holds about a second, over which its samples are spread evenly.
 */
@Part(
        name = "gopro",
        doc = "The GPS, accelerometer and gyroscope in a GoPro's video (GPMF), and the GPS of a Karma drone.")
public final class GoProReader implements TelemetryReader {
    /** The keys that are read. Of those for one sensor, the first with samples is used. */
    private enum Key {
        GPS9(Sensor.GPS, 0),
        GPS5(Sensor.GPS, 0),
        GLPI(Sensor.GPS, 1),
        ACCL(Sensor.ACCELEROMETER, 0),
        GYRO(Sensor.GYROSCOPE, 0);

        private final Sensor sensor;

        /** Where the three values start in a sample. */
        private final int first;

        Key(Sensor sensor, int first) {
            this.sensor = sensor;
            this.first = first;
        }
    }

    /** Where a sample of GPS9 has its kind of fix: 0 for none, 2 without altitude, 3 with it. */
    private static final int FIX = 8;

    @Override
    public List<SensorLog> find(Path input, Context context) {
        Map<Key, SensorLog.Builder> logs = new EnumMap<>(Key.class);
        DataTrack.read(input, "gpmd", (start, duration, data) -> {
            try {
                List<Gpmf> streams = Gpmf.in(ByteBuffer.wrap(data)).stream()
                        .flatMap(device -> device.children("STRM").stream())
                        .toList();
                for (Key key : Key.values()) {
                    for (Gpmf stream : streams) {
                        if (!stream.children(key.name()).isEmpty()) {
                            SensorLog.Builder log = logs.computeIfAbsent(
                                    key, first -> SensorLog.builder(first.sensor, input.toString()));
                            add(stream, key, start, duration, log);
                            break;
                        }
                    }
                }
            } catch (IndexOutOfBoundsException
                    | BufferUnderflowException
                    | IllegalArgumentException
                    | InputException e) {
                context.warn(input + ": its telemetry is damaged at " + String.format(Locale.ROOT, "%.1f", start)
                        + " s, and that part is left out");
            }
        });
        Map<Sensor, SensorLog> best = new EnumMap<>(Sensor.class);
        logs.forEach(
                (key, log) -> best.merge(key.sensor, log.build(), (known, other) -> known.size() > 0 ? known : other));
        return List.copyOf(best.values());
    }

    private static void add(Gpmf stream, Key key, double start, double duration, SensorLog.Builder log) {
        String layout = stream.children("TYPE").stream()
                .findFirst()
                .map(type -> Gpmf.text(type.data()))
                .orElse("");
        double[] divisors = setting(stream, "SCAL", 1);
        double streamFix = setting(stream, "GPSF", 3)[0];
        List<Gpmf> entries = stream.children(key.name());
        int count = entries.stream().mapToInt(Gpmf::count).sum();
        double[] numbers = entries.stream()
                .flatMapToDouble(entry -> Arrays.stream(entry.numbers(layout)))
                .toArray();
        for (int n = 0; n < count; n++) {
            double[] sample =
                    Arrays.copyOfRange(numbers, n * (numbers.length / count), (n + 1) * (numbers.length / count));
            Arrays.setAll(sample, i -> sample[i] / divisors[divisors.length == 1 ? 0 : i]);
            double fix = key == Key.GPS9 ? sample[FIX] : streamFix;
            if (fix >= 2) {
                double third = fix > 2 ? sample[key.first + 2] : Double.NaN;
                log.add(start + duration * n / count, sample[key.first], sample[key.first + 1], third);
            }
        }
    }

    private static double[] setting(Gpmf stream, String key, double otherwise) {
        return stream.children(key).stream()
                .findFirst()
                .map(entry -> entry.numbers(""))
                .orElse(new double[] {otherwise});
    }
}
