package dev.loupe.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.io.IoPlugin;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.TelemetrySettings;
import dev.loupe.testkit.Mutations;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every reader, as the runtime calls it. The values for real files are those that came with them. */
class TelemetryReadersTest {
    private static final Loupe LOUPE = Loupe.open(List.of(), List.of(new TelemetryPlugin(), new IoPlugin()));
    private static final TelemetrySettings FOUND = TelemetrySettings.defaults();

    @TempDir
    private Path folder;

    /** The logs by their sensors' keys, and what was said. */
    private record Reading(Map<String, SensorLog> logs, String notices) {
        static Reading of(Path input) {
            return of(input, FOUND);
        }

        static Reading of(Path input, TelemetrySettings settings) {
            return of(input, FootageSettings.defaults(), settings);
        }

        static Reading of(Path input, FootageSettings footage, TelemetrySettings settings) {
            List<String> notices = new ArrayList<>();
            Map<String, SensorLog> logs =
                    LOUPE.readTelemetry(input.toString(), footage, settings, notices::add).stream()
                            .collect(Collectors.toMap(log -> log.sensor().key(), log -> log));
            return new Reading(logs, String.join("\n", notices));
        }

        /** A negative index counts from the end. */
        Reading has(String sensor, int count, int index, double... expected) {
            assertThat(logs).as(notices).containsKey(sensor);
            SensorLog log = logs.get(sensor);
            assertThat(log.size()).as(notices).isEqualTo(count);
            int at = Math.floorMod(index, count);
            double[] row = {
                log.time(at),
                log.value(at).x(),
                log.value(at).y(),
                log.value(at).z()
            };
            for (int i = 0; i < expected.length; i++) {
                assertThat(row[i]).as(Arrays.toString(row)).isCloseTo(expected[i], within(i == 0 ? 2e-3 : 1e-6));
            }
            return this;
        }
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static String refusal(Path input, TelemetrySettings settings) {
        return assertThrows(InputException.class, () -> Reading.of(input, settings))
                .getMessage();
    }

    @Test
    void aGoProsOwnSensorsAndAKarmasGpsAreFound() {
        Reading.of(Recordings.path("gopro/hero7.mp4"))
                .has("gps", 199, 0, 0, 33.1268403, -117.3274043, -19.468)
                .has("gps", 199, -1, 10.958, 33.1266778, -117.3273132, -19.904)
                .has("accelerometer", 2175, 0, 0, 0.935407, 1.212919, 10.122010)
                .has("gyroscope", 2175, 0, 0, 0.166667, 0.160809, -0.370075);
        Reading.of(Recordings.path("gopro/karma.mp4"))
                .has("gps", 47, 0, 0, 33.1253688, -117.3310668, 15.711)
                .has("accelerometer", 2397, 0, 0, 10.157895, -0.851675, -3.700957)
                .has("gyroscope", 4795, 0, 0, 0.045806, 0.018642, 0.033289);
    }

    @Test
    void aLaterChaptersSamplesFollowAsItsFramesDo() throws IOException {
        Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("GH010001.MP4"));
        Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("GH020001.MP4"));
        Reading.of(folder).has("gps", 2 * 199, 199, 352 * 1.001 / 30, 33.1268403);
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
        Reading.of(subtitles).has("gps", count, 0, time, latitude, longitude, altitude);
        Reading.of(video, FOUND.withGps(subtitles))
                .has("gps", count, 0, time, latitude, longitude, altitude)
                .has("gyroscope", 2175, 0);
        Files.copy(Recordings.path("kitti04/video.mp4"), video, StandardCopyOption.REPLACE_EXISTING);
        Files.copy(subtitles, folder.resolve("DJI_0001" + name.substring(name.indexOf('.'))));
        Reading.of(video).has("gps", count, 0, time, latitude, longitude, altitude);
    }

    @Test
    void photosGiveTheirFixesAtTheirFramesTimes() {
        Reading.of(
                        Recordings.path("phone-lund/images"),
                        FootageSettings.defaults().withFramesPerSecond(0.5),
                        FOUND)
                .has("gps", 29, 0, 0, 55.6981667, 13.1953889, 37)
                .has("gps", 29, -1, 56, 55.6997083, 13.1945222, 35);
    }

    @Test
    void anImuOnAnotherClockNeedsAnOffset() {
        Path video = Recordings.path("euroc-mh05/video.mp4");
        Path imu = Recordings.path("euroc-mh05/imu0.csv");
        Reading unasked = Reading.of(video);
        assertThat(unasked.logs()).isEmpty();
        assertThat(unasked.notices()).contains("warning", "imu0.csv", "--time-offset");
        assertThat(refusal(video, FOUND.withImu(imu))).contains("--time-offset", "-1403638537.578");
        Reading placed = Reading.of(video, FOUND.withImu(imu).withTimeOffset(-1403638538.577829376));
        int count = TextFile.read(imu, 8).rows().size();
        placed.has("gyroscope", count, 0, -1, 0.04118977, -0.01884956, 0.12496557)
                .has("accelerometer", count, 0, -1, 9.03029021, 0.60474342, -4.30675379);
        assertThat(refusal(video, FOUND.withGps(imu))).contains("has no gps samples");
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
        Reading reading = Reading.of(video, FOUND.withGps(file("a.gpx", track)).withTimeOffset(0.25))
                .has("gps", 2, 0, 1.75, 33.5, -117.25, 12.5)
                .has("gps", 2, 1, 3.25, 33.6);
        assertThat(reading.logs().get("gps").value(1).z()).isNaN();
        assertThat(reading.notices()).contains("placed by the video's start time");
        assertThat(Reading.of(file("a.gpx", track.substring(0, track.indexOf("21:28"))))
                        .has("gps", 1, 0)
                        .notices())
                .contains("cut short");
        assertThat(refusal(video, FOUND.withGps(file("a.gpx", track.replace("-17T", "-18T")))))
                .contains("may be local time", "--time-offset");
        Path secret = file("secret.txt", "77");
        String entity = "<!DOCTYPE gpx [<!ENTITY e SYSTEM \"" + secret.toUri() + "\">]><gpx ";
        Path prying = file("a.gpx", track.replace("<gpx ", entity).replace("12.5", "&e;"));
        assertThat(refusal(video, FOUND.withGps(prying))).contains("is damaged");
    }

    private static String sentence(String body) {
        return String.format("$%s*%02X\r\n", body, body.chars().reduce(0, (a, b) -> a ^ b));
    }

    @Test
    void nmeaJoinsAltitudeAndDateAcrossMidnightAndLeavesOutWhatIsNoFix() throws IOException {
        Reading reading = Reading.of(file(
                "a.nmea",
                sentence("GNGGA,235959.00,4807.500,S,01130.000,W,1,08,0.9,545.4,M,46.9,M,,")
                        + sentence("GNRMC,000000.00,A,4807.800,S,01130.000,W,0.5,84.4,010124,,,A")
                        + sentence("GNGGA,000000.00,4807.800,S,01130.000,W,1,08,0.9,546.0,M,46.9,M,,")
                        + sentence("GNRMC,000001.00,V,4807.800,S,01130.000,W,0.5,84.4,010124,,,N")
                        + sentence("GNGGA,000002.00,4807.800,S,01130.000,W,0,00,,,M,,M,,")
                        + sentence("GNGGA,000003.00,4807.800,S,01130.000,W,1,08,0.9,546.0,M,46.9,M,,")
                                .replace("4807", "4907")));
        reading.has("gps", 2, 0, 1704067199, -48.125, -11.5, 545.4).has("gps", 2, 1, 1704067200, -48.13, -11.5, 546);
        assertThat(reading.notices()).contains("1 of 6 sentences");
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
        Reading.of(file("a.csv", table))
                .has("gps", 2, 0, 10, 48.5, 11.25, 304.8)
                .has("gps", 2, 1, 20, 48.6, 11.25);
    }

    @Test
    void aLastRowThatIsCutShortIsLeftOut() throws IOException {
        assertThat(Reading.of(file("a.csv", "time,lat,lon,alt\n0,48.5,11.25,3\n1,48.6,1"))
                        .has("gps", 1, 0)
                        .notices())
                .contains("cut short");
    }

    @Test
    void speedsAndGyroflowsCountsBecomeSiUnits() throws IOException {
        Reading.of(file("untitled.gcsv", "tscale,0.1\ngscale,2\nt,gx,gy,gz\n5,1,2,3\n"))
                .has("gyroscope", 1, 0, 0.5, 2, 4, 6);
        Reading.of(file("a.csv", "time,speed [km/h]\n0,36\n0.5,18\n")).has("speed", 2, 1, 0.5, 5);
        Reading.of(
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
        assertThat(refusal(file("a.csv", lines.replace('/', '\n')), FOUND)).contains("a.csv", message);
    }

    @Test
    void aDamagedFileThatWasFoundUnaskedIsOnlyAWarning() throws IOException {
        Path video = Files.copy(Recordings.path("gopro/hero7.mp4"), folder.resolve("a.mp4"));
        file("a.gcsv", "GYROFLOW IMU LOG\nt,gx,gy,gz\n0,1,2,3\n");
        assertThat(Reading.of(video).has("gps", 199, 0).notices()).contains("warning", "a.gcsv lacks its line gscale");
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
            Mutations.parsesOrExplains(log.toString(), () -> Reading.of(log));
        }
    }
}
