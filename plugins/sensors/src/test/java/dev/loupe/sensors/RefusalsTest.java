package dev.loupe.sensors;

import static dev.loupe.sensors.Drive.FRAMES;
import static dev.loupe.sensors.Drive.STEP_METRES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.Rig;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs that contradict the footage are refused, and sound ones are not, however poor. */
class RefusalsTest {
    /** Right, and then left. */
    private static final IntToDoubleFunction CORNERS = i -> i == 10 ? 1.5 : i == 28 ? -1.5 : 0;

    private static final Rotation HANGING = Rotation.exp(new Vec3(0, 0, Math.PI));
    private static final Rotation LOOKING_DOWN = Rotation.exp(new Vec3(-Math.PI / 2, 0, 0));

    private final Drive drive = new Drive(CORNERS, Rotation.IDENTITY, 0);

    private static void assertRefused(Drive run, Runnable conclude, String code, String... words) {
        List<Vec3> before = IntStream.range(0, FRAMES).mapToObj(run::mapped).toList();

        conclude.run();

        assertThat(IntStream.range(0, FRAMES).mapToObj(run::mapped)).isEqualTo(before);
        assertThat(run.store.scaleOf(0).flatMap(MetricScale::origin)).isEmpty();
        assertThat(run.warnings).isEmpty();
        assertThat(run.doubts).singleElement().satisfies(reason -> {
            assertThat(reason.code()).isEqualTo(code);
            assertThat(reason.message()).contains(words);
        });
    }

    private static void assertAccepted(Drive run, double maxLengthError) {
        assertThat(run.doubts).isEmpty();
        assertThat(run.store.isMetric(0)).isTrue();
        assertThat(run.lengthOverTruth()).isCloseTo(1, within(maxLengthError));
    }

    private static IntFunction<Vec3> mirrored(Drive run) {
        return i -> new Vec3(-run.place(i).x(), run.place(i).y(), 0);
    }

    @Test
    void theGpsOfAStraightRoadIsNotThisPaths() {
        assertRefused(drive, () -> drive.concludeGps(true, i -> new Vec3(0, 14 * i, 0)), "gps-misfit", "another shape");
    }

    @Test
    void aClockThatIsFarOffIsNotCorrectedToAnotherCorner() {
        Drive later = new Drive(i -> i == 18 ? 1.5 : i == 24 ? 1.5 : 0, Rotation.IDENTITY, 0);

        assertRefused(drive, () -> drive.concludeGps(true, later::place), "gps-misfit", "--time-offset");
    }

    @Test
    void swappedColumnsAreNamed() {
        IntFunction<Vec3> swapped = i -> {
            Vec3 fix = Drive.fix(drive.place(i));
            return new Vec3(fix.y(), fix.x(), fix.z());
        };

        assertRefused(
                drive,
                () -> drive.concludeGps(true, false, Samples.ALL_ROUND, swapped),
                "gps-mirrored",
                "best with latitude and longitude swapped");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDroppedSignIsRefusedWhereverTheCameraLooks(boolean down) {
        Drive run = new Drive(CORNERS, down ? LOOKING_DOWN : Rotation.IDENTITY, 0);

        assertRefused(run, () -> run.concludeGps(true, mirrored(run)), "gps-mirrored", "mirror image", "minus sign");
    }

    @Test
    void aMirrorImageIsAlsoSeenWhereGravityHoldsTheMapUpright() {
        drive.giveMetres(MetricScale.of("imu", 0.02).withLevelFrame());

        assertRefused(drive, () -> drive.concludeGps(true, mirrored(drive)), "gps-mirrored", "keeps the scale");
    }

    @Test
    void aCameraThatHangsUpsideDownMustSaySo() {
        Drive silent = new Drive(CORNERS, HANGING, 0);
        Drive said = new Drive(CORNERS, HANGING, 0);

        assertRefused(silent, () -> silent.concludeGps(true, silent::place), "gps-mirrored", "upsideDown=true");
        said.concludeGps(true, true, Samples.ALL_ROUND, i -> Drive.fix(said.place(i)));

        assertAccepted(said, 0.01);
    }

    @Test
    void onAStraightRoadTheOptionGivesTheRoll() {
        Drive run = new Drive(i -> 0, HANGING, 0);

        run.concludeGps(false, true, Samples.ALL_ROUND, i -> Drive.fix(run.place(i)));

        assertAccepted(run, 0.01);
        assertThat(run.store
                        .worldFromKeyframe(9)
                        .rotation()
                        .apply(new Vec3(0, 1, 0))
                        .z())
                .isGreaterThan(0.99);
    }

    @Test
    void aCameraThatLooksDownAndARigAreAccepted() {
        Drive drone = new Drive(CORNERS, LOOKING_DOWN, 0);
        Drive van = new Drive(CORNERS, HANGING, 0);
        Rig rig = new Rig(List.of(
                new Rig.Member("front", Samples.ALL_ROUND, Pose.IDENTITY),
                new Rig.Member("side", Samples.ALL_ROUND, new Pose(LOOKING_DOWN, Vec3.ZERO))));

        drone.concludeGps(true, drone::place);
        van.concludeGps(true, false, rig, i -> Drive.fix(van.place(i)));

        assertAccepted(drone, 0.01);
        assertAccepted(van, 0.01);
    }

    /** Twice the usual error, wandering, with wild fixes and useless altitudes, on a map that grows by 40 %. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPoorReceiverAndADriftingMapAreAccepted(boolean straight) {
        for (int seed = 0; seed < 10; seed++) {
            Drive run = new Drive(straight ? i -> 0 : CORNERS, Rotation.IDENTITY, 0.01);
            Samples samples = new Samples(seed);
            Vec3[] errors = new Vec3[FRAMES];
            Vec3 wander = samples.vector(5);
            for (int i = 0; i < FRAMES; i++) {
                wander = wander.times(0.98).plus(samples.vector(1));
                errors[i] = new Vec3(wander.x(), wander.y(), 3 * wander.z()).plus(samples.vector(i % 13 == 5 ? 40 : 1));
            }

            run.concludeGps(false, i -> run.place(i).plus(errors[i]));

            assertAccepted(run, 0.15);
        }
    }

    @Test
    void theSpeedsOfAnotherDriveAreRefused() {
        assertRefused(
                drive,
                () -> drive.concludeSpeed(i -> 9 + 3 * Math.sin(i / 5.0)),
                "speed-misfit",
                "another drive",
                "arbitrary scale");
    }

    @Test
    void speedsThatFitOnlyRoughlyStateAWideSigma() {
        drive.concludeSpeed(i -> STEP_METRES * (1 + 0.1 * Math.sin(i / 6.0)));

        assertThat(drive.doubts).isEmpty();
        assertThat(drive.store.scaleOf(0).orElseThrow().sigma()).isBetween(0.04, 0.09);
    }

    @Test
    void aNoisyWheelThatSlipsIsAcceptedOnADriftingMap() {
        Drive run = new Drive(CORNERS, Rotation.IDENTITY, 0.005);
        Samples samples = new Samples(4);

        run.concludeSpeed(i -> STEP_METRES * (i == 20 ? 2 : samples.uniform(0.92, 1.08)));

        assertAccepted(run, 0.03);
    }
}
