package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** Metres and a place on Earth, from simulated sensors on a simulated drive. */
class SensorsIT {
    private static final List<Pose> ROUTE = Route.roundBlock(48, 0.8);
    private static final SimulatedSensors SENSORS = SimulatedSensors.ofRoute(ROUTE);
    private static final List<Image> PICTURES = Scenes.render(Town.of(1), ROUTE);

    @TempDir
    private static Path shared;

    private static Path frames;
    private static Path gps;
    private static Path speed;
    private static Results placed;
    private static Rescaling plain;

    @TempDir
    private Path out;

    @BeforeAll
    static void drive() throws IOException {
        frames = Scenes.save(PICTURES, shared.resolve("frames"));
        gps = SimulatedSensors.write(SENSORS.exactGps(true), shared.resolve("gps.csv"));
        speed = SimulatedSensors.write(SENSORS.speed(1, 0), shared.resolve("speed.csv"));
        placed = new Results(shared.resolve("placed"));
        assertThat(run(frames, placed.folder(), "--gps", gps).exits(0).out())
                .contains("the scale: from gps, to a sigma of");
        run(frames, shared.resolve("plain"), "--gps", gps, "--no-telemetry").exits(0);
        plain = Rescaling.of(shared.resolve("plain"));
    }

    private static Invocation run(Path input, Path results, Object... more) {
        return Invocation.here(Stream.concat(
                        Stream.of("run", input, "--fov", Scenes.FIELD_OF_VIEW, "--fix-camera", "--out", results),
                        Stream.of(more))
                .toArray());
    }

    private static double error(Results results) throws IOException {
        return SENSORS.error(results.trajectory(), results.origin());
    }

    private static double lengthError(Trajectory estimate) {
        return Math.abs(Score.of(SENSORS.truth(), estimate).get(Figure.LENGTH_ERR));
    }

    @Test
    void gpsGivesEastNorthUpDespiteAnOutlier() throws IOException {
        assertThat(error(placed)).isLessThan(0.3);
        assertThat(SENSORS.tilt(placed.trajectory())).isLessThan(1);
        assertThat(placed.summary().requiredAt("/telemetry/gps/outliers").asInt())
                .isEqualTo(1);
        assertThat(placed.summary().requiredAt("/scale/sigma").asDouble()).isBetween(0.001, 0.1);
        List<GeoPoint> places = placed.places(0);
        assertThat(places).hasSameSizeAs(ROUTE);
        assertThat(SimulatedSensors.toLocal(places.get(60))
                        .distanceTo(SENSORS.truth().poses().get(60).translation()))
                .isLessThan(0.5);
    }

    @Test
    void anAccelerometersLogInGIsRefusedWithItsUnit() {
        List<SensorLog> logs = new SimulatedImu(SENSORS.truth()).logs(0);
        SensorLog.Builder inG = SensorLog.builder(Sensor.ACCELEROMETER, "in g");
        for (int i = 0; i < logs.get(0).size(); i++) {
            Vec3 force = logs.get(0).value(i).times(1 / 9.81);
            inG.add(logs.get(0).time(i), force.x(), force.y(), force.z());
        }

        Rescaling.Outcome refused = plain.with(List.of(inG.build(), logs.get(1)), "scaleCorrector=imu");

        assertThat(plain.with(logs, "scaleCorrector=imu").doubts()).isEmpty();
        assertThat(refused.doubts()).singleElement().asString().contains("imu-misfit", "a log in g");
        assertThat(refused.map().isMetric(0)).isFalse();
    }

    @Test
    void noTelemetryLeavesNoTraceOfThePlace() throws IOException {
        assertThat(new Results(shared.resolve("plain")).summary().has("origin")).isFalse();
        assertThat(shared.resolve("plain/trajectory.geojson")).doesNotExist();
        for (String format : List.of("geojson", "gpx", "kml", "las")) {
            assertThat(Invocation.here(
                                    "export",
                                    shared.resolve("plain/map.loupe"),
                                    "--format",
                                    format,
                                    "--out",
                                    out.resolve("x"))
                            .exits(2)
                            .err())
                    .contains("no place on Earth");
        }
    }

    @Test
    void withNoAltitudesThePathIsTakenToBeLevel() {
        Rescaling.Outcome outcome = plain.with(List.of(SENSORS.exactGps(false)), "scaleCorrector=gps");
        assertThat(outcome.warnings()).anyMatch(warning -> warning.contains("no altitudes"));
        assertThat(SENSORS.tilt(outcome.trajectory())).isLessThan(1.5);
        assertThat(lengthError(outcome.trajectory())).isLessThan(1);
    }

    @LongTest
    @Test
    void onAStraightTrackTheCameraGivesTheRoll() throws IOException {
        assertThat(run(frames, out, "--gps", gps, "--frames", ":24").exits(0).err())
                .contains("nearly straight");
        assertThat(SENSORS.tilt(new Results(out).trajectory())).isLessThan(2);
    }

    @Test
    void aPathThatIsShortForTheNoiseStaysAsItIs() {
        Rescaling.Outcome outcome =
                plain.with(List.of(SENSORS.exactGps(true)), "scaleCorrector=gps", "scaleCorrector.sigma=40");
        assertThat(outcome.warnings())
                .singleElement()
                .asString()
                .contains("too short for the GPS's noise", "arbitrary scale");
        assertThat(outcome.map().isMetric(0)).isFalse();
    }

    @LongTest
    @Test
    void aReceiverThatStandsStillOrHasNoLogGivesNoScale() {
        SensorLog.Builder still = SensorLog.builder(Sensor.GPS, "still");
        IntStream.range(0, 7).forEach(time -> still.add(time, 50, 8, 100));
        assertThat(plain.with(List.of(still.build()), "scaleCorrector=gps").scale())
                .isEmpty();
        for (String corrector : List.of("gps", "imu", "speed", "distance")) {
            assertThat(plain.with(List.of(), "scaleCorrector=" + corrector).warnings())
                    .singleElement()
                    .asString()
                    .contains("--" + corrector);
        }
    }

    /** Few samples, repeated times and values, and wild jumps. */
    @LongTest
    @Test
    void aSenselessLogNeverFailsTheRun() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            List<SensorLog> logs = Stream.of(Sensor.values())
                    .map(sensor -> senseless(sensor, random))
                    .toList();
            for (String corrector : List.of("gps", "imu", "speed")) {
                Rescaling.Outcome outcome = plain.with(logs, "scaleCorrector=" + corrector);
                assertThat(outcome.trajectory().poses())
                        .allMatch(pose -> pose.translation().isFinite());
                if (!corrector.equals("speed")) {
                    assertThat(outcome.warnings()).as(corrector + " " + seed).isNotEmpty();
                }
            }
        }
    }

    private static SensorLog senseless(Sensor sensor, Random random) {
        SensorLog.Builder log = SensorLog.builder(sensor, "senseless");
        int count = List.of(1, 2, 3, 4, 12, 200).get(random.nextInt(6));
        double size = List.of(0.0, 1e-7, 1e-4, 1.0, 30.0).get(random.nextInt(5));
        double step = List.of(0.0, 6.0 / count, 6.0 / count, 1.0).get(random.nextInt(4));
        double level = sensor == Sensor.GPS ? 50 : random.nextInt(2);
        for (int i = 0; i < count; i++) {
            log.add(
                    i * step,
                    level + size * random.nextDouble(),
                    size * random.nextDouble(),
                    sensor == Sensor.GPS && random.nextBoolean() ? Double.NaN : 1e3 * size * random.nextDouble());
        }
        return log.build();
    }

    @LongTest
    @Test
    void theSavedMapKeepsItsPlaceWhenRefinedContinuedOrLocalisedIn() throws IOException {
        Path map = placed.folder().resolve("map.loupe");
        Invocation.here("refine", map, "--out", out.resolve("refined")).exits(0);
        run(frames, out.resolve("localised"), "--map", map, "--localize", "--frames", "10:20")
                .exits(0);
        run(frames, out.resolve("continued"), "--map", map, "--frames", "25:").exits(0);
        for (String name : List.of("refined", "localised", "continued")) {
            Results results = new Results(out.resolve(name));
            assertThat(results.origin()).as(name).isEqualTo(placed.origin());
            assertThat(error(results)).as(name).isLessThan(0.4);
            assertThat(results.places(0))
                    .as(name)
                    .hasSameSizeAs(results.trajectory().poses());
        }
    }

    @Test
    void theSavedMapExportsAsGpxKmlAndLas() throws Exception {
        for (String format : List.of("gpx", "kml", "las")) {
            Invocation.here(
                            "export",
                            placed.folder().resolve("map.loupe"),
                            "--format",
                            format,
                            "--out",
                            out.resolve(format))
                    .exits(0);
        }
        GeoPoint first = placed.places(0).get(0);
        assertThat(xml("gpx").getElementsByTagName("desc").item(0).getTextContent())
                .isEqualTo("Loupe's verdict: good");
        org.w3c.dom.NodeList track = xml("gpx").getElementsByTagName("trkpt");
        assertThat(track.getLength())
                .isEqualTo(placed.summary().required("keyframes").asInt());
        assertThat(Double.parseDouble(
                        track.item(0).getAttributes().getNamedItem("lat").getTextContent()))
                .isCloseTo(first.latitude(), within(1e-8));
        assertThat(Double.parseDouble(xml("kml")
                        .getElementsByTagName("coordinates")
                        .item(0)
                        .getTextContent()
                        .split(",", 2)[0]))
                .isCloseTo(first.longitude(), within(1e-8));
        ByteBuffer las = ByteBuffer.wrap(Files.readAllBytes(out.resolve("las"))).order(ByteOrder.LITTLE_ENDIAN);
        int points = placed.lines("points.ply").size() - 10;
        assertThat(las.getInt(107)).isEqualTo(points);
        assertThat(las.capacity()).isEqualTo(las.getInt(96) + 26 * points);
        assertThat(las.getShort(227 + 54 + 22)).isEqualTo((short) 32632);
        // The origin's easting and northing, by PROJ.
        assertThat(las.getDouble(155) + las.getDouble(131) * las.getInt(las.getInt(96)))
                .isCloseTo(455365.0, within(100.0));
        assertThat(las.getDouble(163) + las.getDouble(139) * las.getInt(las.getInt(96) + 4))
                .isCloseTo(5425412.0, within(100.0));
    }

    private Document xml(String name) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(out.resolve(name).toFile());
    }

    @LongTest
    @Test
    void mapsThatWereNeverJoinedShareTheFrame() throws IOException {
        List<Image> spliced = Stream.concat(
                        PICTURES.stream().limit(36), Scenes.render(Town.of(2), ROUTE.subList(36, 61)).stream())
                .toList();
        assertThat(run(Scenes.save(spliced, out.resolve("spliced")), out, "--gps", gps)
                        .exits(0)
                        .err())
                .contains("only GPS puts them in one frame");
        Results results = new Results(out);
        assertThat(error(results)).isLessThan(0.5);
        assertThat(SENSORS.error(Trajectory.read(out.resolve("trajectory-2.tum")), results.origin()))
                .isLessThan(0.5);
        assertThat(results.places(1)).hasSameSizeAs(results.lines("trajectory-2.tum"));
    }

    @LongTest
    @Test
    void speedGivesMetresUnlessItBelongsToAnotherDrive() {
        assertThat(lengthError(plain.with(List.of(SENSORS.speed(1, 0)), "scaleCorrector=speed")
                        .trajectory()))
                .isLessThan(1);
        SensorLog.Builder other = SensorLog.builder(Sensor.SPEED, "other");
        Random random = new Random(1);
        IntStream.range(0, 30).forEach(i -> other.add(i / 4.0, Math.exp(2 * random.nextGaussian())));
        assertThat(plain.with(List.of(other.build()), "scaleCorrector=speed").warnings())
                .singleElement()
                .asString()
                .contains("do not fit");
    }

    @LongTest
    @Test
    void aKnownDistanceGivesMetresAndAnUnusableOneAWarning() throws IOException {
        double metres = ROUTE.get(3).translation().distanceTo(ROUTE.get(20).translation());
        assertThat(run(frames, out, "--frames", ":24", "--distance", "3:20=" + metres, "--distance", "3:50=9")
                        .exits(0)
                        .err())
                .contains("frame 50 has no pose");
        Results results = new Results(out);
        List<Pose> poses = results.trajectory().poses();
        assertThat(poses.get(3).translation().distanceTo(poses.get(20).translation()))
                .isCloseTo(metres, within(1e-6));
        assertThat(results.summary().requiredAt("/scale/source").asText()).isEqualTo("distance");
        for (String wrong : List.of("3:20", "3:3=1", "3:20=0", "3:20=1,5")) {
            assertThat(run(frames, out, "--distance", wrong).exits(2).err()).contains("distance");
        }
    }

    /** On so short a drive the wheel is the surest of the three. */
    @LongTest
    @Test
    void theRoadTheWheelAndGpsWorkTogether() throws IOException {
        run(frames, out, "--camera-height", Route.CAMERA_HEIGHT, "--gps", gps, "--speed", speed)
                .exits(0);
        Results results = new Results(out);
        assertThat(results.summary().requiredAt("/scale/source").asText()).isEqualTo("speed");
        assertThat(results.summary().required("verdict").findValuesAsText("code"))
                .doesNotContain("scales-disagree", "road-misfit", "speed-misfit", "gps-misfit");
        assertThat(error(results)).isLessThan(0.4);
        assertThat(results.lines("pipeline.json")).anyMatch(line -> line.contains("\"road\""));
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"drive", "lim", "song", "rittums", "tardif"})
    void everyPipelineTakesGpsAndSpeed(String pipeline) throws IOException {
        run(frames, out, "--pipeline", pipeline, "--gps", gps).exits(0);
        assertThat(error(new Results(out))).isLessThan(1);
        assertThat(lengthError(new Results(out).trajectory())).isLessThan(3);
        run(frames, out, "--pipeline", pipeline, "--speed", speed, "--frames", ":30")
                .exits(0);
        assertThat(out.resolve("trajectory.geojson")).doesNotExist();
        assertThat(lengthError(new Results(out).trajectory())).isLessThan(2);
    }

    @LongTest
    @Test
    void theReportDrawsTheFixesAndMeasuresBetweenTwoClicks() throws IOException {
        try (Browser browser = new Browser()) {
            browser.open(placed.folder().resolve("report.html").toUri());
            assertThat(browser.evaluate("$('header').innerText + $('#key').innerText"))
                    .asString()
                    .contains("from gps", "GPS");
            assertThat((Long) browser.evaluate("scene.layers.fixes.count"))
                    .isEqualTo(
                            placed.summary().requiredAt("/telemetry/gps/fixes").asLong());
            browser.find("#above").click();
            browser.find("#measure").click();
            for (int frame : new int[] {0, 30}) {
                browser.clickAt("#scene", "measure.pixelOf(...run.frames[" + frame + "].pose.subarray(0, 3))");
            }
            String measured = browser.find("#measured span").getText();
            assertThat(Double.parseDouble(measured.substring(0, measured.indexOf(" m ±"))))
                    .isCloseTo(
                            ROUTE.get(0).translation().distanceTo(ROUTE.get(30).translation()), within(0.7));
            browser.screenshot("gps");
            assertThat(browser.errors()).isEmpty();
        }
    }
}
