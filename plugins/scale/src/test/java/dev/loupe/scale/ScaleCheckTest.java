package dev.loupe.scale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.ResultCheckContract;
import dev.loupe.testkit.Samples;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScaleCheckTest extends ResultCheckContract {
    @Override
    protected MapStore mapStore() {
        return new StatefulMapStore(new MetricStore());
    }

    @Override
    protected ResultCheck check(MapStore store, CameraModel camera) {
        return new ScaleCheck();
    }

    private List<Reason> reasonsFor(MetricScale scale) {
        MapStore store = mapStore();
        store.setScale(store.startMap(Samples.frame(0), new Samples(1).features(1)), scale);
        return new ScaleCheck().check(evidenceOf(store));
    }

    @Test
    void onlyAVeryUncertainScaleIsAReason() {
        assertThat(reasonsFor(MetricScale.of("gps", 0.08))).isEmpty();
        assertThat(reasonsFor(MetricScale.of("gps", Double.NaN))).isEmpty();
        assertThat(reasonsFor(MetricScale.of("gps", 0.14)))
                .singleElement()
                .asString()
                .contains("uncertain-scale", "14 %, from gps", "--speed");
    }

    @Test
    void anUncertainFocalLengthIsNamedAsTheCause() {
        assertThat(reasonsFor(MetricScale.of(MetricScale.CAMERA_HEIGHT, 0.2).withFigure(RoadSurvey.FOCAL_SIGMA, 0.19)))
                .singleElement()
                .asString()
                .contains("--camera FILE");
    }
}
