package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.TextFile;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.TelemetrySettings;
import dev.loupe.testkit.Mutations;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code loupe telemetry}. The values for real files are those that came with them. */
class TelemetryIT {
    @TempDir
    private Path folder;

    /** A command's rows by sensor, each a time and three values, and what it said. */
    private record Printed(Map<String, List<double[]>> rows, String err) {
        static Printed of(Object... arguments) {
            Invocation run = Invocation.here(Stream.concat(Stream.of("telemetry"), Stream.of(arguments))
                            .toArray())
                    .exits(0);
            assertThat(run.out()).startsWith("sensor,time,x,y,z");
            return new Printed(
                    run.out()
                            .lines()
                            .skip(1)
                            .map(line -> line.split(",", -1))
                            .collect(Collectors.groupingBy(
                                    cells -> cells[0],
                                    Collectors.mapping(
                                            cells -> Stream.of(cells)
                                                    .skip(1)
                                                    .mapToDouble(cell ->
                                                            cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                                                    .toArray(),
                                            Collectors.toList()))),
                    run.err());
        }

        /** A negative index counts from the end. */
        Printed has(String sensor, int count, int index, double... expected) {
            assertThat(rows.get(sensor)).as(err).hasSize(count);
            double[] row = rows.get(sensor).get(Math.floorMod(index, count));
            for (int i = 0; i < expected.length; i++) {
                assertThat(row[i]).as(Arrays.toString(row)).isCloseTo(expected[i], within(i == 0 ? 2e-3 : 1e-6));
            }
            return this;
        }
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static String refusal(Object... arguments) {
        return Invocation.here(Stream.concat(Stream.of("telemetry"), Stream.of(arguments))
                        .toArray())
                .exits(2)
                .err();
    }

    @Test
    void aGoProsOwnSensorsAndAKarmasGpsAreFound() {
        Printed.of(Recordings.path("gopro/hero7.mp4"))
                .has("gps", 199, 0, 0, 33.1268403, -117.3274043, -19.468)
                .has("gps", 199, -1, 10.958, 33.1266778, -117.3273132, -19.904)
                .has("accelerometer", 2175, 0, 0, 0.935407, 1.212919, 10.122010)
                .has("gyroscope", 2175, 0, 0, 0.166667, 0.160809, -0.370075);
        Printed.of(Recordings.path("gopro/karma.mp4"))
                .has("gps", 47, 0, 0, 33.1253688, -117.3310668, 15.711)
                .has("accelerometer", 2397, 0, 0, 10.157895, -0.851675, -3.700957)
                .has("gyroscope", 4795, 0, 0, 0.045806, 0.018642, 0.033289);
    }

    @Test
    void aLaterChaptersSamplesFollowAsItsFramesDo() throws IOException {
        Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("GH010001.MP4"));
        Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("GH020001.MP4"));
        Printed.of(folder).has("gps", 2 * 199, 199, 352 * 1.001 / 30, 33.1268403);
    }

    @ParameterizedTest
    @CsvSource({
        "mavic_pro.SRT, 468, 1, -20.2533, 149.0251, 1.9",
        "mavic_mini.SRT, 117, 0, 48.0771, -121.7458, 200.70",
        "p4_rtk.SRT, 55, 0, -34.237922, -58.851745, 85.80",
        "matrice_300.srt, 381, 0, 36.6146, -6.1120, 0.3",
        "m2zoom.SRT, 40, 0, 31.452012, 74.398751, 213.983002",
        "MAVIC3.srt, 40, 0, 3.41531, -3.37440, 0.401"
    })
    void everyDronesSubtitlesAreFoundBesideTheVideo(
            String name, int count, double time, double latitude, double longitude, double altitude)
            throws IOException {
        Path video = Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("DJI_0001.MP4"));
        Path subtitles = Recordings.path("dji-srt/" + name);
        Printed.of(subtitles).has("gps", count, 0, time, latitude, longitude, altitude);
        Printed.of(video, "--gps", subtitles)
                .has("gps", count, 0, time, latitude, longitude, altitude)
                .has("gyroscope", 2175, 0);
        Files.copy(Recordings.path("kitti04/video.mp4"), video, StandardCopyOption.REPLACE_EXISTING);
        Files.copy(subtitles, folder.resolve("DJI_0001" + name.substring(name.indexOf('.'))));
        Printed.of(video).has("gps", count, 0, time, latitude, longitude, altitude);
    }

    @Test
    void photosGiveTheirFixesAtTheirFramesTimes() {
        Printed.of(Recordings.path("phone-lund/images"), "--fps", 0.5)
                .has("gps", 29, 0, 0, 55.6981667, 13.1953889, 37)
                .has("gps", 29, -1, 56, 55.6997083, 13.1945222, 35);
    }

    @Test
    void anImuOnAnotherClockNeedsAnOffset() {
        Path video = Recordings.path("euroc-mh05/video.mp4");
        Path imu = Recordings.path("euroc-mh05/imu0.csv");
        Printed unasked = Printed.of(video);
        assertThat(unasked.rows()).isEmpty();
        assertThat(unasked.err()).contains("warning", "imu0.csv", "--time-offset");
        assertThat(refusal(video, "--imu", imu)).contains("--time-offset", "-1403638537.578");
        Printed placed = Printed.of(video, "--imu", imu, "--time-offset", "-1403638538.577829376");
        int count = TextFile.read(imu, 8).rows().size();
        placed.has("gyroscope", count, 0, -1, 0.04118977, -0.01884956, 0.12496557)
                .has("accelerometer", count, 0, -1, 9.03029021, 0.60474342, -4.30675379);
        assertThat(refusal(video, "--gps", imu)).contains("has no gps samples");
    }

    @Test
    void aRealBagsImuIsOnTheClockOfItsImages() {
        Printed.of(Recordings.path("bags/tiny_svo.bag"))
                .has("gyroscope", 35, 0, 1363639135.403216, -0.046255, -0.132800, -0.084945)
                .has("accelerometer", 35, 0, 1363639135.403216, 1.068765, -1.848067, -9.667526);
        Printed stubs = Printed.of(Recordings.path("bags/ros2_all_types.mcap"))
                .has("gps", 2, 0)
                .has("gyroscope", 2, 0);
        assertThat(stubs.err()).contains("the times are as they are stored");
    }

    @ParameterizedTest
    @EnumSource(names = {"ROS1", "MCAP", "DB3"})
    void aBagGivesItsFixesItsOdometryAndTheMeasuredHalfOfItsImu(BagKind kind) throws Exception {
        long second = 1_000_000_000;
        double[] unmeasured = {-1, 0, 0, 0, 0, 0, 0, 0, 0};
        Printed printed = Printed.of(kind.write(
                folder,
                "a",
                List.of(
                        RosMessage.image("/image", 5 * second, 2, 2, "mono8", false, 2, new byte[4]),
                        new RosMessage(
                                "/fix",
                                "sensor_msgs/NavSatFix",
                                4 * second,
                                out -> out.number(1, -1).number(2, 1).doubles(1, 2, 3)),
                        new RosMessage(
                                "/fix",
                                "sensor_msgs/NavSatFix",
                                5 * second,
                                out -> out.number(1, 0).number(2, 1).doubles(48.1, 11.5, 520)),
                        new RosMessage(
                                "/gyro",
                                "sensor_msgs/Imu",
                                5 * second,
                                out -> out.doubles(new double[13])
                                        .doubles(0.1, 0.2, 0.3)
                                        .doubles(new double[12])
                                        .doubles(unmeasured)),
                        new RosMessage(
                                "/odom",
                                "nav_msgs/Odometry",
                                5 * second,
                                out -> out.string("base")
                                        .doubles(new double[43])
                                        .doubles(3, 4, 0)))));
        printed.has("gps", 1, 0, 5, 48.1, 11.5, 520)
                .has("gyroscope", 1, 0, 5, 0.1, 0.2, 0.3)
                .has("speed", 1, 0, 5, 5);
        assertThat(printed.rows()).doesNotContainKey("accelerometer");
    }

    @Test
    void aGpxTrackIsPlacedByTheVideosStartTime() throws IOException {
        Path video = Recordings.path("gopro/karma.mp4");
        String track = """
    <?xml version="1.0"?>
    <gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>2020-01-01T00:00:00Z</time></metadata>
    <trk><trkseg>
    <trkpt lon="-117.25" lat="33.5"><ele>12.5</ele><time>2017-04-17T19:27:58.5Z</time></trkpt>
    <trkpt lat="33.6" lon="-117.26"><time>2017-04-17T21:28:00+02:00</time></trkpt>
    </trkseg></trk></gpx>
    """;
        Printed printed = Printed.of(video, "--gps", file("a.gpx", track), "--time-offset", 0.25)
                .has("gps", 2, 0, 1.75, 33.5, -117.25, 12.5)
                .has("gps", 2, 1, 3.25, 33.6);
        assertThat(printed.rows().get("gps").get(1)[3]).isNaN();
        assertThat(printed.err()).contains("placed by the video's start time");
        assertThat(Printed.of(file("a.gpx", track.substring(0, track.indexOf("21:28"))))
                        .has("gps", 1, 0)
                        .err())
                .contains("cut short");
        assertThat(refusal(video, "--gps", file("a.gpx", track.replace("-17T", "-18T"))))
                .contains("may be local time", "--time-offset");
        Path secret = file("secret.txt", "77");
        assertThat(refusal(
                        video,
                        "--gps",
                        file(
                                "a.gpx",
                                track.replace(
                                                "<gpx ",
                                                "<!DOCTYPE gpx [<!ENTITY e SYSTEM \"" + secret.toUri() + "\">]><gpx ")
                                        .replace("12.5", "&e;"))))
                .contains("is damaged");
    }

    private static String sentence(String body) {
        return String.format("$%s*%02X\r\n", body, body.chars().reduce(0, (a, b) -> a ^ b));
    }

    @Test
    void nmeaJoinsAltitudeAndDateAcrossMidnightAndLeavesOutWhatIsNoFix() throws IOException {
        Printed printed = Printed.of(file(
                "a.nmea",
                sentence("GNGGA,235959.00,4807.500,S,01130.000,W,1,08,0.9,545.4,M,46.9,M,,")
                        + sentence("GNRMC,000000.00,A,4807.800,S,01130.000,W,0.5,84.4,010124,,,A")
                        + sentence("GNGGA,000000.00,4807.800,S,01130.000,W,1,08,0.9,546.0,M,46.9,M,,")
                        + sentence("GNRMC,000001.00,V,4807.800,S,01130.000,W,0.5,84.4,010124,,,N")
                        + sentence("GNGGA,000002.00,4807.800,S,01130.000,W,0,00,,,M,,M,,")
                        + sentence("GNGGA,000003.00,4807.800,S,01130.000,W,1,08,0.9,546.0,M,46.9,M,,")
                                .replace("4807", "4907")));
        printed.has("gps", 2, 0, 1704067199, -48.125, -11.5, 545.4).has("gps", 2, 1, 1704067200, -48.13, -11.5, 546);
        assertThat(printed.err()).contains("1 of 6 sentences");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,latitude,longitude,altitude\n10,48.5,11.25,304.8\n20,48.6,11.25,\n",
                "Trip of Monday\n\nLon;Lat;Time (ms);Alt (ft)\n11.25;48.5;10000;1000\n;;;\n11.25;48.6;20000;\n",
                "\"note\",\"date\",\"time\",\"lat\",\"lng\",\"ele_m\"\n\"b, late\",1970-01-01,00:00:20,48.6,11.25,\n\"a\",1970-01-01,00:00:10,48.5,11.25,304.8\n",
                "# time_s lat lon height\n10 48.5 11.25 304.8\n15 0 0 0\n20 48.6 11.25\n"
            })
    void aTableIsReadByItsNamesAndUnits(String table) throws IOException {
        Printed.of(file("a.csv", table))
                .has("gps", 2, 0, 10, 48.5, 11.25, 304.8)
                .has("gps", 2, 1, 20, 48.6, 11.25);
    }

    @Test
    void aLastRowThatIsCutShortIsLeftOut() throws IOException {
        assertThat(Printed.of(file("a.csv", "time,lat,lon,alt\n0,48.5,11.25,3\n1,48.6,1"))
                        .has("gps", 1, 0)
                        .err())
                .contains("cut short");
    }

    @Test
    void speedsAndGyroflowsCountsBecomeSiUnits() throws IOException {
        Printed.of(file("untitled.gcsv", "tscale,0.1\ngscale,2\nt,gx,gy,gz\n5,1,2,3\n"))
                .has("gyroscope", 1, 0, 0.5, 2, 4, 6);
        Printed.of(file("a.csv", "time,speed [km/h]\n0,36\n0.5,18\n")).has("speed", 2, 1, 0.5, 5);
        Printed.of(
                        file(
                                "a.gcsv",
                                "GYROFLOW IMU LOG\nversion,1.3\ntimestamp,1644159993\ntscale,0.001\ngscale,0.01\nascale,0.5\nt,gx,gy,gz,ax,ay,az\n0,1,2,3,0,0,2\n500,1,2,3,0,0,2\n"))
                .has("gyroscope", 2, 1, 0.5, 0.01, 0.02, 0.03)
                .has("accelerometer", 2, 1, 0.5, 0, 0, 9.80665);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time;speed/0;1,5 | line 2",
                "time,speed/0,1,5 | decimal comma",
                "time,speed [furlongs]/0,1 | unit of the column",
                "time,lat,lon/0,149,-20 | no place on Earth",
                "time,speed/1.2.2024 10:00,3 | is no time",
                "0,1/1,2 | a row of names",
                "time,speed/0,#DIV!0 | not a finite number"
            })
    void aFaultyTableIsRefusedByName(String lines, String message) throws IOException {
        assertThat(refusal(file("a.csv", lines.replace('/', '\n')))).contains("a.csv", message);
    }

    @Test
    void aDamagedFileThatWasFoundUnaskedIsOnlyAWarning() throws IOException {
        Path video = Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("a.mp4"));
        file("a.gcsv", "GYROFLOW IMU LOG\nt,gx,gy,gz\n0,1,2,3\n");
        assertThat(Printed.of(video).has("gps", 199, 0).err()).contains("warning", "a.gcsv lacks its line gscale");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,lat,lon,alt [m]\n1,48.5,11.25,3\n2,48.6,11.25,4\n",
                "GYROFLOW IMU LOG\ntscale,0.001\ngscale,0.01\nt,gx,gy,gz\n0,1,2,3\n",
                "<gpx><trkpt lat=\"3\" lon=\"1\"><ele>1</ele><time>2017-04-17T19:27:58Z</time></trkpt></gpx>",
                "$GPRMC,000000,A,4807.8,S,01130.0,W,0.5,84.4,010124,,\n$GPGGA,000001,4807.8,S,01130.0,W,1,08,0.9,5.0,M,,M,,\n",
                "1\n00:00:00,000 --> 00:00:01,000\nGPS (-58.8, -34.2, 15), H 85.80m\n"
            })
    void anyDamageGivesSamplesOrAnErrorThatNamesTheFile(String text) throws IOException {
        for (int seed = 0; seed < 60; seed++) {
            Path log = file("a.log", Mutations.of(text, seed));
            Mutations.parsesOrExplains(
                    log.toString(),
                    () -> Scenes.LOUPE.readTelemetry(
                            log.toString(), FootageSettings.defaults(), TelemetrySettings.defaults(), notice -> {}));
        }
    }
}
