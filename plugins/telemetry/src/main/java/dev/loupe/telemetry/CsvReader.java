package dev.loupe.telemetry;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

@Part(
        name = "csv",
        doc =
                "CSV with a time and named columns of GPS, IMU or speed; EuRoC's imu0 and Gyroflow's .gcsv, which are found beside an input.")
final class CsvReader implements TelemetryReader {
    private static final Pattern GYROFLOW = Pattern.compile("IMU\\hLOG|\\b[tga]scale\\b");
    private static final double GRAVITY = 9.80665;
    private static final Map<String, Double> DEGREES = Map.of("deg(rees?)?|°", 1.0);
    private static final Map<String, Double> METRES = Map.of("m|met(er|re)s?", 1.0, "ft|feet", 0.3048);
    private static final Map<String, Double> SPEEDS =
            Map.of("m/s|mps|ms\\^?-1", 1.0, "km/?h|kph", 1 / 3.6, "mph", 0.44704, "kn|kts?|knots", 1852 / 3600.0);
    private static final Map<String, Double> RATES = Map.of("rad(/s|s\\^?-1)", 1.0, "(deg|°)/s|dps", Math.PI / 180);
    private static final Map<String, Double> FORCES = Map.of("m/s(\\^?2|²|/s)|ms\\^?-2", 1.0, "g", GRAVITY);

    @Override
    public List<SensorLog> find(Path input, Context context) {
        Path whole = input.toAbsolutePath().normalize();
        // A EuRoC recording may be named by its root, by mav0, or by a camera's folder.
        Stream<Path> euroc = Stream.concat(
                Stream.of("mav0/imu0/data.csv", "imu0/data.csv").map(whole::resolve),
                Stream.of("imu0/data.csv", "imu0.csv").map(whole::resolveSibling));
        Optional<Path> path = Sidecars.of(input, "gcsv")
                .or(() -> euroc.filter(Files::isRegularFile).findFirst());
        if (path.isEmpty()) {
            return List.of();
        }
        List<SensorLog> logs = read(TextFile.read(path.get(), MAX_MEGABYTES), context);
        if (logs.isEmpty()) {
            throw new InputException(path.get() + " has no named columns of a time and an IMU");
        }
        return logs;
    }

    @Override
    public List<SensorLog> read(TextFile file, Context context) {
        return CsvTable.of(file).map(table -> logs(file, table, context)).orElse(List.of());
    }

    private static List<SensorLog> logs(TextFile file, CsvTable table, Context context) {
        boolean gyroflow = GYROFLOW.matcher(file.text())
                .region(0, Math.min(4096, file.text().length()))
                .find();
        Map<Sensor, List<double[]>> columns = new EnumMap<>(Sensor.class);
        OptionalInt latitude = table.column("(?:gps[ _]?)?(?:latitude|lat)");
        OptionalInt longitude = table.column("(?:gps[ _]?)?(?:longitude|long?|lng)");
        double[] none =
                DoubleStream.generate(() -> Double.NaN).limit(table.size()).toArray();
        if (latitude.isPresent() && longitude.isPresent()) {
            OptionalInt altitude = table.column("(?:gps[ _]?)?(?:altitude|alt|elevation|ele|height)");
            double[] north = table.numbers(latitude.getAsInt(), DEGREES);
            double[] east = table.numbers(longitude.getAsInt(), DEGREES);
            double[] up = altitude.isPresent() ? table.numbers(altitude.getAsInt(), METRES) : none;
            columns.put(Sensor.GPS, List.of(north, east, up));
        }
        table.column("(?:ground[ _]?|wheel[ _]?)?speed|velocity")
                .ifPresent(speed -> columns.put(Sensor.SPEED, List.of(table.numbers(speed, SPEEDS), none, none)));
        List<double[]> forces = axes(table, "a_rs_s|a|acc|accel|accelerometer", FORCES);
        if (forces.size() == 3) {
            columns.put(Sensor.ACCELEROMETER, gyroflow ? scaled(forces, GRAVITY * setting(file, "ascale")) : forces);
        }
        List<double[]> rates = axes(table, "w_rs_s|[gw]|gyro?|gyroscope", RATES);
        if (rates.size() == 3) {
            columns.put(Sensor.GYROSCOPE, gyroflow ? scaled(rates, setting(file, "gscale")) : rates);
        }
        if (columns.isEmpty()) {
            return List.of();
        }
        if (table.isCutShort()) {
            context.warn(file.name() + ": its last row is cut short, and is left out");
        }
        double[] times = gyroflow
                ? scaled(List.of(table.ticks()), setting(file, "tscale")).get(0)
                : table.times(context::warn);
        List<SensorLog> logs = new ArrayList<>();
        columns.forEach((sensor, axes) -> {
            SensorLog.Builder log = SensorLog.builder(sensor, file.name());
            for (int i = 0; i < times.length; i++) {
                log.add(times[i], axes.get(0)[i], axes.get(1)[i], axes.get(2)[i]);
            }
            logs.add(log.build());
        });
        return logs;
    }

    private static List<double[]> axes(CsvTable table, String names, Map<String, Double> units) {
        return Stream.of("x", "y", "z")
                .flatMapToInt(axis -> table.column("(?:" + names + ")[ _.]?" + axis).stream())
                .mapToObj(column -> table.numbers(column, units))
                .toList();
    }

    private static List<double[]> scaled(List<double[]> columns, double factor) {
        return columns.stream()
                .map(column ->
                        Arrays.stream(column).map(value -> factor * value).toArray())
                .toList();
    }

    /** Gyroflow's columns are counts, and the lines above them give the seconds, rad/s and g of one count. */
    private static double setting(TextFile file, String key) {
        for (TextFile.Line line : file.lines()) {
            if (line.fields().get(0).equals(key)) {
                return line.afterWord().numbers(1, key)[0];
            }
        }
        throw new InputException(file.name() + " lacks its line " + key);
    }
}
