package dev.loupe.telemetry;

import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The telemetry track of a GoPro's video. A packet holds about a second, over which its samples are spread evenly. */
@Part(
        name = "gopro",
        doc = "The GPS, accelerometer and gyroscope in a GoPro's video (GPMF), and the GPS of a Karma drone.")
public final class GoProReader implements TelemetryReader {
    /** The keys that are read. Of those for one sensor, the first with samples is used. */
    private enum Key {
        GPS9(Sensor.GPS),
        GPS5(Sensor.GPS),
        GLPI(Sensor.GPS),
        ACCL(Sensor.ACCELEROMETER),
        GYRO(Sensor.GYROSCOPE);

        private final Sensor sensor;

        Key(Sensor sensor) {
            this.sensor = sensor;
        }
    }

    /** Where a sample of GPS9 has its kind of fix: 0 for none, 2 without altitude, 3 with it. */
    private static final int FIX = 8;

    @Override
    public List<SensorLog> find(Path input, Context context) {
        Map<Key, SensorLog.Builder> logs = new EnumMap<>(Key.class);
        DataTrack.read(input, "gpmd", packet -> {
            try {
                List<Gpmf> streams = Gpmf.in(packet.data()).stream()
                        .flatMap(device -> device.children("STRM").stream())
                        .toList();
                for (Key key : Key.values()) {
                    for (Gpmf stream : streams) {
                        if (!stream.children(key.name()).isEmpty()) {
                            SensorLog.Builder log = logs.computeIfAbsent(
                                    key, first -> SensorLog.builder(first.sensor, input.toString()));
                            add(stream, key, packet, log);
                            break;
                        }
                    }
                }
            } catch (IndexOutOfBoundsException
                    | BufferUnderflowException
                    | IllegalArgumentException
                    | InputException e) {
                context.warn(input + ": its telemetry is damaged at "
                        + String.format(Locale.ROOT, "%.1f", packet.start()) + " s, and that part is left out");
            }
        });
        Map<Sensor, SensorLog> best = new EnumMap<>(Sensor.class);
        logs.forEach(
                (key, log) -> best.merge(key.sensor, log.build(), (known, other) -> known.size() > 0 ? known : other));
        return List.copyOf(best.values());
    }

    private static void add(Gpmf stream, Key key, DataTrack.Packet packet, SensorLog.Builder log) {
        List<Gpmf> types = stream.children("TYPE");
        String layout = types.isEmpty() ? "" : Gpmf.text(types.get(0).data());
        double[] divisors = setting(stream, "SCAL", 1);
        double streamFix = setting(stream, "GPSF", 3)[0];
        List<Gpmf> entries = stream.children(key.name());
        int count = entries.stream().mapToInt(Gpmf::count).sum();
        double[] numbers = entries.stream()
                .flatMapToDouble(entry -> Arrays.stream(entry.numbers(layout)))
                .toArray();
        // A Karma's samples start with a time.
        int first = key == Key.GLPI ? 1 : 0;
        for (int n = 0; n < count; n++) {
            double[] sample =
                    Arrays.copyOfRange(numbers, n * (numbers.length / count), (n + 1) * (numbers.length / count));
            Arrays.setAll(sample, i -> sample[i] / divisors[divisors.length == 1 ? 0 : i]);
            double fix = key == Key.GPS9 ? sample[FIX] : streamFix;
            if (fix >= 2) {
                double third = fix > 2 ? sample[first + 2] : Double.NaN;
                log.add(packet.start() + packet.duration() * n / count, sample[first], sample[first + 1], third);
            }
        }
    }

    private static double[] setting(Gpmf stream, String key, double otherwise) {
        List<Gpmf> entries = stream.children(key);
        return entries.isEmpty() ? new double[] {otherwise} : entries.get(0).numbers("");
    }
}
