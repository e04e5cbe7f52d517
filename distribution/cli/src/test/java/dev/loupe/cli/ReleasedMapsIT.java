package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.cli.eval.Figure;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected values are those that release 999cc11 reads from its own maps. */
class ReleasedMapsIT {
    @TempDir
    private Path out;

    private static RunResult open(Path map) {
        return Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(map), "metric");
    }

    @Test
    void aMergedMapOpensWhole() {
        MapView map = open(Fixtures.MERGED_MAP).map();
        assertThat(map.keyframeCount()).isEqualTo(10);
        assertThat(map.landmarks()).hasSize(312);
        assertThat(map.isMetric(0)).isFalse();
        assertThat(map.worldFromKeyframe(9).translation().distanceTo(new Vec3(0.367706, -0.002848, 16.328514)))
                .isLessThan(1e-5);
        assertThat(map.pointInWorld(100).distanceTo(new Vec3(8.415361, -5.595029, 39.592453)))
                .isLessThan(1e-5);
    }

    @Test
    void aMergedMapKeepsAllItsFrames() {
        Invocation.here("merge", Fixtures.MERGED_MAP, Fixtures.GPS_MAP, "--out", out)
                .exits(0);
        var score = new Results(out).score(Fixtures.MERGED_TRAJECTORY);
        assertThat(score.get(Figure.COVERAGE)).isEqualTo(1);
        assertThat(score.get(Figure.ATE_SIM3)).isLessThan(0.05);
    }

    @Test
    void aMapWithGpsKeepsItsPlaceAndItsFixes() {
        RunResult result = open(Fixtures.GPS_MAP);
        assertThat(result.map().keyframeCount()).isEqualTo(14);
        assertThat(result.map().landmarks()).hasSize(1983);
        assertThat(result.isMetric()).isTrue();
        assertThat(result.map().worldFromKeyframe(13).translation().distanceTo(new Vec3(-21.4968, -14.3214, 0.0055)))
                .isLessThan(1e-3);
        MetricScale scale = result.scale(1).orElseThrow();
        assertThat(scale.source()).isEqualTo("gps");
        assertThat(scale.sigma()).isCloseTo(0.0275186, within(1e-6));
        assertThat(scale.origin()).contains(new GeoPoint(48.97993214967765, 8.389855377503523, 117.65001323714128));
        assertThat(scale.fixes()).hasSize(10);
        assertThat(scale.figures()).containsEntry("gps.outliers", 1.0).hasSize(6);
    }
}
