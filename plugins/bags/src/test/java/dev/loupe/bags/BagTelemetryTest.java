package dev.loupe.bags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.TelemetrySettings;
import dev.loupe.testkit.Recordings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BagTelemetryTest {
    private static final long SECOND = 1_000_000_000;
    private static final Loupe LOUPE = Loupe.open(List.of(), List.of(new BagsPlugin()));

    private final List<String> notices = new ArrayList<>();

    @TempDir
    private Path folder;

    private Map<Sensor, SensorLog> read(Path bag) {
        return LOUPE
                .readTelemetry(bag.toString(), FootageSettings.defaults(), TelemetrySettings.defaults(), notices::add)
                .stream()
                .collect(Collectors.toMap(SensorLog::sensor, log -> log));
    }

    private static void assertLog(SensorLog log, int count, double... firstTimeAndValues) {
        assertThat(log.size()).isEqualTo(count);
        double[] first = {
            log.time(0), log.value(0).x(), log.value(0).y(), log.value(0).z()
        };
        assertThat(Arrays.copyOf(first, firstTimeAndValues.length)).containsExactly(firstTimeAndValues, within(1e-6));
    }

    private static RosMessage fix(long stamp, int status, double... place) {
        return new RosMessage(
                "/fix",
                "sensor_msgs/NavSatFix",
                stamp,
                out -> out.number(1, status).number(2, 1).doubles(place));
    }

    private static RosMessage odometry(long stamp) {
        return new RosMessage(
                "/odom",
                "nav_msgs/Odometry",
                stamp,
                out -> out.string("base").doubles(new double[43]).doubles(3, 4, 0));
    }

    @Test
    void aRealBagsImuIsOnTheClockOfItsImages() {
        Map<Sensor, SensorLog> logs = read(Recordings.path("bags/tiny_svo.bag"));
        assertLog(logs.get(Sensor.GYROSCOPE), 35, 1363639135.403216, -0.046255, -0.132800, -0.084945);
        assertLog(logs.get(Sensor.ACCELEROMETER), 35, 1363639135.403216, 1.068765, -1.848067, -9.667526);
    }

    @Test
    void aBagWhoseImagesCannotBeReadKeepsItsOwnTimes() {
        Map<Sensor, SensorLog> stubs = read(Recordings.path("bags/ros2_all_types.mcap"));
        assertThat(stubs.get(Sensor.GPS).size()).isEqualTo(2);
        assertThat(stubs.get(Sensor.GYROSCOPE).size()).isEqualTo(2);
        assertThat(notices).anyMatch(notice -> notice.contains("the times are as they are stored"));
    }

    @ParameterizedTest
    @EnumSource(names = {"ROS1", "MCAP", "DB3"})
    void aBagGivesItsFixesItsOdometryAndTheMeasuredHalfOfItsImu(BagKind kind) throws Exception {
        double[] unmeasured = {-1, 0, 0, 0, 0, 0, 0, 0, 0};
        RosMessage image = RosMessage.image("/image", 5 * SECOND, 2, 2, "mono8", false, 2, new byte[4]);
        RosMessage gyroscope = new RosMessage(
                "/gyro",
                "sensor_msgs/Imu",
                5 * SECOND,
                out -> out.doubles(new double[13])
                        .doubles(0.1, 0.2, 0.3)
                        .doubles(new double[12])
                        .doubles(unmeasured));
        Map<Sensor, SensorLog> logs = read(kind.write(
                folder,
                "a",
                List.of(
                        image,
                        fix(4 * SECOND, -1, 1, 2, 3),
                        fix(5 * SECOND, 0, 48.1, 11.5, 520),
                        gyroscope,
                        odometry(5 * SECOND))));
        assertLog(logs.get(Sensor.GPS), 1, 5, 48.1, 11.5, 520);
        assertLog(logs.get(Sensor.GYROSCOPE), 1, 5, 0.1, 0.2, 0.3);
        assertLog(logs.get(Sensor.SPEED), 1, 5, 5);
        assertThat(logs).doesNotContainKey(Sensor.ACCELEROMETER);
    }

    @Test
    void eachTopicsZeroStampIsASimulatorsStartOrElseMissing() throws Exception {
        Map<Sensor, SensorLog> logs = read(BagKind.ROS1.write(
                folder, "a", List.of(odometry(0), fix(0, 0, 48, 11, 5), fix(0, 0, 49, 11, 5), odometry(SECOND))));
        assertLog(logs.get(Sensor.SPEED), 2, 0);
        assertLog(logs.get(Sensor.GPS), 2, 1001, 48);
        assertThat(notices)
                .filteredOn(notice -> notice.contains("no time in their headers"))
                .singleElement()
                .asString()
                .contains("/fix");
    }
}
