package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A bag's other sensors, with one log for each topic and sensor. */
@Part(name = "bag-topics", doc = "The NavSatFix, Imu and Odometry messages of a ROS bag or an MCAP file.")
public final class BagTelemetry implements TelemetryReader {
    private static final String FIX = "sensor_msgs/NavSatFix";
    private static final String IMU = "sensor_msgs/Imu";
    private static final String ODOMETRY = "nav_msgs/Odometry";

    @Override
    public List<SensorLog> find(Path input, Context context) {
        if (!BagFiles.isBag(input)) {
            return List.of();
        }
        Bag bag = BagFiles.open(input, context::warn);
        Set<String> topics = bag.topics().stream()
                .filter(topic -> Set.of(FIX, IMU, ODOMETRY).contains(topic.type()) && topic.isReadable())
                .map(Bag.Topic::name)
                .collect(Collectors.toSet());
        if (topics.isEmpty()) {
            return List.of();
        }
        Map<String, SensorLog.Builder> logs = new TreeMap<>();
        Set<String> begun = new HashSet<>();
        try (Bag.Messages messages = bag.read(topics)) {
            for (Optional<Bag.Message> next = messages.next(); next.isPresent(); next = messages.next()) {
                Bag.Message message = next.get();
                String origin = message.topic().name() + " in " + input;
                boolean first = begun.add(origin);
                Function<Sensor, SensorLog.Builder> logOf =
                        sensor -> logs.computeIfAbsent(origin + sensor, key -> SensorLog.builder(sensor, origin));
                try {
                    Fields fields = message.fields();
                    fields.header();
                    add(message.topic().type(), bag.seconds(message, first, bag.warnings()), fields, logOf);
                } catch (BufferUnderflowException | InputException e) {
                    context.warn(origin + " has damaged messages, which are left out");
                }
            }
        }
        return logs.values().stream().map(SensorLog.Builder::build).toList();
    }

    private static void add(String type, double time, Fields fields, Function<Sensor, SensorLog.Builder> logs) {
        switch (type) {
            case FIX -> {
                boolean fixed = (byte) fields.uint8() >= 0;
                fields.uint16();
                double[] place = fields.doubles(3);
                SensorLog.Builder log = logs.apply(Sensor.GPS);
                if (fixed) {
                    log.add(time, place[0], place[1], place[2]);
                }
            }
            case IMU -> {
                // The orientation and its covariance.
                fields.doubles(4 + 9);
                for (Sensor sensor : List.of(Sensor.GYROSCOPE, Sensor.ACCELEROMETER)) {
                    double[] value = fields.doubles(3);
                    // A covariance that starts with -1 marks what this device does not measure.
                    if (fields.doubles(9)[0] != -1) {
                        logs.apply(sensor).add(time, value[0], value[1], value[2]);
                    }
                }
            }
            default -> {
                // The child frame, then the pose and its covariance.
                fields.string();
                fields.doubles(7 + 36);
                logs.apply(Sensor.SPEED).add(time, Vec3.at(fields.doubles(3), 0).norm());
            }
        }
    }
}
