package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapReader;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.MapWriter;
import dev.loupe.testkit.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a map knows beyond its geometry survives the commands. The inputs are made from the released maps. */
class MapStateIT {
    private static final LensBend BEND = new LensBend(0.05);
    private static final CameraCorrection CORRECTION = CameraCorrection.NONE.withReadout(0.75, 0.125);

    @TempDir
    private Path out;

    private static RunResult open(Path map) {
        return Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(map), "relative");
    }

    private static MapData read(Path map) {
        return MapReader.read(map, calibration -> Scenes.CAMERA);
    }

    @LongTest
    @Test
    void aFinalJoinKeepsTheMetresAndThePlaceOfTheYoungerMap() throws IOException {
        MapData apart = MapUnion.of(List.of(
                new MapUnion.Member("plain", read(Fixtures.MERGED_MAP), 0),
                new MapUnion.Member("placed", read(Fixtures.GPS_MAP), 0)));
        MapWriter.write(apart, OutputFolder.open(out.resolve("apart")));

        Invocation.here("refine", out.resolve("apart/map.loupe"), "--out", out).exits(0);

        MapView before = open(Fixtures.GPS_MAP).map();
        MapView after = open(out.resolve("map.loupe")).map();
        int last = after.keyframeCount() - 1;
        assertThat(after.mapOf(last)).isZero();
        assertThat(after.scaleOf(0).flatMap(MetricScale::origin))
                .isEqualTo(before.scaleOf(0).flatMap(MetricScale::origin));
        assertThat(Samples.gap(
                        after.worldFromKeyframe(last).rigid(),
                        before.worldFromKeyframe(before.keyframeCount() - 1).rigid()))
                .isLessThan(0.5);
    }

    @LongTest
    @Test
    void refiningAMapInMetresDoesNotCallItArbitrary() {
        assertThat(Invocation.here("refine", Fixtures.MAP, "--set", "scaleCorrector=road", "--out", out)
                        .exits(0)
                        .err())
                .doesNotContain("arbitrary");
        assertThat(open(out.resolve("map.loupe")).isMetric()).isTrue();
    }

    @LongTest
    @Test
    void eachCameraOfAMergeKeepsItsOwnCorrectionsInTheMapAndInExports() throws IOException {
        RunResult bent = open(Fixtures.MAP);
        ((MapStore) bent.map()).bendLens(BEND);
        ((MapStore) bent.map()).setCorrection(0, CORRECTION);
        Scenes.LOUPE.export(bent, OutputFolder.open(out.resolve("bent")));
        Path alone = out.resolve("bent/map.loupe");
        Path merged = out.resolve("merged/map.loupe");
        MapWriter.write(
                MapUnion.of(List.of(
                        new MapUnion.Member("bent", read(alone), BEND.coefficient()),
                        new MapUnion.Member("other", read(Fixtures.MERGED_MAP), 0))),
                OutputFolder.open(out.resolve("merged")));

        MapView map = open(merged).map();
        assertThat(map.cameraOf(0).bend()).isEqualTo(BEND);
        assertThat(map.cameraOf(0).correction()).isEqualTo(CORRECTION);
        assertThat(map.cameraOf(map.keyframeCount() - 1).bend()).isEqualTo(LensBend.NONE);
        assertThat(map.cameraOf(map.keyframeCount() - 1).correction()).isEqualTo(CameraCorrection.NONE);
        assertThat(firstExportedImage(merged)).hasSameBinaryContentAs(firstExportedImage(alone));
    }

    private static Path firstExportedImage(Path map) {
        Path folder = map.resolveSibling("colmap");
        Invocation.here("export", map, "--format", "colmap", "--out", folder).exits(0);
        return folder.resolve("images/000000.jpg");
    }
}
