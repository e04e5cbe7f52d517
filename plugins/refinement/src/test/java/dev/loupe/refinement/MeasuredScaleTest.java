package dev.loupe.refinement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.ejml.EjmlOptimizer;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasuredScaleTest {
    /** The run has a camera height in both cases. */
    @ParameterizedTest
    @CsvSource({"camera height, 22", "odometer, 20"})
    void aLongerFocalLengthStretchesOnlyMetresFromTheRoad(String source, double metres) {
        Samples samples = new Samples(1);
        MapStore store = new StatefulMapStore(new MetricStore());
        store.startMap(Samples.frame(0), samples.features(1));
        for (int n = 1; n <= 20; n++) {
            store.addKeyframe(
                    Samples.frame(n), samples.features(1), n - 1, new Pose(Rotation.IDENTITY, new Vec3(0, 0, 1)));
        }
        store.setScale(0, MetricScale.of(source, 0.01));
        MeasuredScale measured = new MeasuredScale(store, new FakeContext(1.65));
        store.transform(0, Similarity.IDENTITY.withScale(0.8));

        measured.changeFocalLength(1.1);
        measured.restore(new EjmlOptimizer(new FakeContext()));

        assertThat(store.worldFromKeyframe(20).translation().norm()).isEqualTo(metres, within(0.05));
    }
}
