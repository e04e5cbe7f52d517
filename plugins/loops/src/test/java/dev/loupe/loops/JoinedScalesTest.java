package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Reason;
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import dev.loupe.toolkit.loop.LoopFusion;
import dev.loupe.toolkit.loop.ScaleDrift;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scales of drives of 100 m, with a keyframe at every metre. They are tested here because they need a store. */
class JoinedScalesTest {
    private static final int STEPS = 100;
    private static final double RANGE = 10;
    private static final MetricScale ROAD = MetricScale.of(MetricScale.CAMERA_HEIGHT, 0.02);
    private static final MetricScale WHEEL = MetricScale.of("speed", 0.01);

    private final Samples samples = new Samples(1);
    private final StatefulMapStore store = new StatefulMapStore(new MetricStore());
    private final List<Reason> doubts = new ArrayList<>();

    /** Its source takes each metre for {@code claimed} metres. */
    private int drive(MetricScale scale, double claimed) {
        int first = store.startMap(Samples.frame(0), samples.features(1));
        for (int n = 1; n <= STEPS; n++) {
            Pose step = new Pose(Rotation.IDENTITY, new Vec3(0, 0, 1));
            int id = store.addKeyframe(Samples.frame(n), samples.features(1), first + n - 1, step);
            store.addLandmark(id, 0, new Vec3(0, 0, RANGE));
        }
        store.transform(first, Similarity.IDENTITY.withScale(claimed));
        store.setScale(first, scale);
        return first;
    }

    private void join(int older, int younger) {
        store.reportTo(doubts::add);
        new LoopFusion(store, new EjmlOptimizer(new FakeContext()))
                .close(new Revisit(younger, older + STEPS, Similarity.IDENTITY, new int[0], new int[0], RANGE));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMapInKilometresAnHourTakesTheOthersScale(boolean isOlder) {
        int older = isOlder ? drive(WHEEL, 3.6) : drive(ROAD, 1);
        int younger = isOlder ? drive(ROAD, 1) : drive(WHEEL, 3.6);

        join(older, younger);

        assertThat(doubts).singleElement().asString().contains("scales-disagree", "100 m", "360 m", "km/h");
        assertThat(store.trackedStep(older + 5)).isCloseTo(1, within(1e-9));
        assertThat(store.trackedStep(younger + 5)).isCloseTo(1, within(1e-9));
        assertThat(store.scaleOf(older).orElseThrow().sigma()).isCloseTo(0.36, within(0.01));
    }

    @Test
    void aRunThatIsStillMeasuringDoesNotResizeTheSavedMap() {
        int saved = drive(WHEEL, 3.6);

        join(saved, drive(MetricScale.of(MetricScale.CAMERA_HEIGHT, Double.NaN), 1));

        assertThat(doubts).singleElement().asString().contains("its own speed is in km/h");
        assertThat(store.trackedStep(saved + 5)).isCloseTo(3.6, within(1e-9));
    }

    @Test
    void mapsThatAgreeEachKeepTheirScale() {
        int older = drive(ROAD, 1);
        int younger = drive(WHEEL, 1.1);

        join(older, younger);

        assertThat(doubts).isEmpty();
        assertThat(store.trackedStep(younger + 5)).isCloseTo(1.1, within(1e-9));
        assertThat(store.scaleOf(younger)).contains(ROAD);
    }

    @Test
    void driftCountsAsARandomWalkWhereTheScaleWasNotMeasured() {
        ScaleDrift drift = new ScaleDrift(store, drive(ROAD, 2));
        double whole = drift.between(0, STEPS);

        assertThat(whole).isBetween(0.02, 0.1);
        assertThat(drift.between(STEPS / 4, 0)).isCloseTo(whole / 2, within(1e-9));
        assertThat(drift.beyond(keyframe -> keyframe == 0)).isCloseTo(whole / Math.sqrt(3), within(1e-9));
        assertThat(drift.beyond(keyframe -> keyframe % STEPS == 0)).isCloseTo(whole / Math.sqrt(12), within(1e-9));
        assertThat(drift.beyond(keyframe -> true)).isLessThan(whole / 100);
    }
}
