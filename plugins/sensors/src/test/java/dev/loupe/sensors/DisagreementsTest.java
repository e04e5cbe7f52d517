package dev.loupe.sensors;

import static dev.loupe.sensors.Drive.STEP_METRES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.MetricScale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two sources of scale on a path of 195 m. */
class DisagreementsTest {
    private static final MetricScale ROAD = MetricScale.of(MetricScale.CAMERA_HEIGHT, 0.02);

    private final Drive drive = new Drive();

    private MetricScale scale() {
        return drive.store.scaleOf(0).orElseThrow();
    }

    private void assertDisagreement(String... words) {
        assertThat(drive.doubts).singleElement().satisfies(reason -> {
            assertThat(reason.code()).isEqualTo("scales-disagree");
            assertThat(reason.message()).contains(words);
        });
    }

    private void distance(int from, int to, double factor) {
        drive.distances.add(
                new KnownDistance(from, to, factor * drive.place(from).distanceTo(drive.place(to))));
    }

    @ParameterizedTest
    @CsvSource({"3.6, 702, km/h (3.6)", "2.237, 436, mph", "1.944, 379, knots"})
    void aSpeedInAnotherUnitGivesWayThoughItIsMoreCertain(double factor, int metres, String unit) {
        drive.giveMetres(ROAD);

        drive.concludeSpeed(i -> factor * STEP_METRES);

        assertDisagreement("195 m ± 2 % by the camera height", metres + " m ± 1 % by", "the speed is in " + unit);
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-9));
        assertThat(scale().source()).isEqualTo(MetricScale.CAMERA_HEIGHT);
        assertThat(scale().sigma()).isCloseTo((1 - 1 / factor) / 2, within(0.01));
    }

    @Test
    void aHeightInFeetGivesWayToGps() {
        drive.giveMetres(MetricScale.of(MetricScale.CAMERA_HEIGHT, 0.001));

        drive.concludeGps(false, i -> drive.place(i).times(0.3048));

        assertDisagreement("by the GPS", "the camera height is in feet");
        assertThat(scale().source()).isEqualTo("gps");
        assertThat(drive.lengthOverTruth()).isCloseTo(0.3048, within(0.003));
    }

    @Test
    void withNoUnitToBlameTheMoreCertainStands() {
        drive.giveMetres(ROAD);

        drive.concludeSpeed(i -> 1.3 * STEP_METRES);

        assertDisagreement("1.30 fits no usual unit");
        assertThat(scale().source()).isEqualTo("speed");
        assertThat(scale().sigma()).isCloseTo(0.15, within(0.01));
    }

    @Test
    void sourcesThatAgreeWithinTheirSigmasRaiseNoDoubt() {
        drive.giveMetres(ROAD);

        drive.concludeSpeed(i -> 1.05 * STEP_METRES);

        assertThat(drive.doubts).isEmpty();
        assertThat(scale().sigma()).isCloseTo(0.01, within(0.001));
    }

    @Test
    void aSavedMapKeepsItsScaleAndIsStillChecked() {
        drive.giveMetres(ROAD);
        drive.firstKeyframe = 10;

        drive.concludeSpeed(i -> STEP_METRES / 3.2808);

        assertDisagreement("the saved map's camera height is in feet");
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-9));
        assertThat(scale().sigma()).isGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ofTwoDistancesTheOneInCentimetresGivesWay(boolean comesFirst) {
        distance(0, 10, comesFirst ? 100 : 1);
        distance(5, 30, comesFirst ? 1 : 100);

        drive.concludeDistances();

        assertDisagreement("--distance " + (comesFirst ? "0:10" : "5:30") + " is in cm", "195 m", "19500 m");
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-9));
        assertThat(scale().sigma()).isGreaterThan(0.4);
    }

    @Test
    void twoDistancesOutvoteAThird() {
        distance(0, 10, 1);
        distance(3, 20, 1);
        distance(5, 30, 0.3048);

        drive.concludeDistances();

        assertDisagreement("by --distance 5:30");
        assertThat(drive.lengthOverTruth()).isCloseTo(1, within(1e-9));
    }
}
