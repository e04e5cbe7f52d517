package dev.loupe.sensors;

import static dev.loupe.sensors.Drive.FRAMES;
import static dev.loupe.sensors.Drive.START;
import static dev.loupe.sensors.Drive.STEP_METRES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each corrector on a level drive round a bend, mapped in an arbitrary frame and unit with no drift. */
class CorrectorsTest {
    private final Drive drive = new Drive();
    private final List<Pose> truth = drive.truth;
    private final MapStore store = drive.store;

    @Test
    void gpsPutsTheMapOnEarthInSpiteOfAWildFix() {
        drive.concludeGps(false, i -> truth.get(i).translation().plus(new Vec3(i == 17 ? 80 : 0, 0, 0)));

        MetricScale scale = store.scaleOf(0).orElseThrow();
        assertThat(scale.source()).isEqualTo("gps");
        assertThat(scale.figures()).containsEntry("gps.outliers", 1.0);
        assertThat(scale.isVerticalMeasured()).isFalse();
        for (int i = 0; i < FRAMES; i++) {
            GeoPoint place = scale.origin()
                    .orElseThrow()
                    .toEarth(store.worldFromKeyframe(i).translation());
            assertThat(START.toLocal(place).distanceTo(truth.get(i).translation()))
                    .isLessThan(0.1);
        }
    }

    @Test
    void aWildFixDoesNotPullAwayAKeyframeThatNoLandmarksHold() {
        drive.concludeGps(true, i -> truth.get(i).translation().plus(new Vec3(i == 17 ? 80 : 0, 0, 0)));

        Vec3 step = store.worldFromKeyframe(17)
                .translation()
                .minus(store.worldFromKeyframe(16).translation());
        assertThat(step.norm()).isCloseTo(STEP_METRES, within(0.1));
    }

    @Test
    void gpsKeepsABetterScaleAndAVerticalThatAnyCorrectorHasMeasured() {
        drive.giveMetres(MetricScale.of("lidar", 1e-4).withLevelFrame());

        drive.concludeGps(false, i -> truth.get(i).translation().times(1.01));

        MetricScale scale = store.scaleOf(0).orElseThrow();
        assertThat(scale.source()).isEqualTo("lidar");
        assertThat(scale.origin()).isPresent();
        assertThat(scale.isVerticalMeasured()).isTrue();
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-6));
    }

    @Test
    void aReceiverThatNeverMovedGivesNoScale() {
        drive.concludeGps(false, i -> Vec3.ZERO);

        assertThat(store.isMetric(0)).isFalse();
        assertThat(drive.warnings).singleElement().asString().contains("stays at an arbitrary scale");
    }

    @Test
    void theSpeedGivesMetres() {
        drive.concludeSpeed(i -> STEP_METRES);

        assertThat(store.scaleOf(0).map(MetricScale::source)).contains("speed");
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-3));
    }

    @Test
    void aDistanceGivesMetresAndOneToAFrameWithNoPoseIsNamed() {
        drive.distances.add(new KnownDistance(0, 10, truth.get(10).translation().norm()));
        drive.distances.add(new KnownDistance(0, FRAMES, 7));

        drive.concludeDistances();

        assertThat(store.scaleOf(0).map(MetricScale::source)).contains("distance");
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-9));
        assertThat(drive.warnings).singleElement().asString().contains("frame 40 has no pose");
    }
}
