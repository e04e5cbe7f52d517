package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.Rig;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RigsIT {
    private static final List<Pose> ROUTE = Route.zigzag(130, 130).subList(0, 10);

    @TempDir
    private static Path original;

    @TempDir
    private Path folder;

    private final List<String> notices = new ArrayList<>();

    @BeforeAll
    static void film() throws IOException {
        new SimulatedRig(192, 256).film(Town.of(7), ROUTE, original);
    }

    @BeforeEach
    void copy() throws IOException {
        try (Stream<Path> files = Files.walk(original)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, folder.resolve(original.relativize(file)));
            }
        }
    }

    private Footage open(Path input, String calibration) {
        return Scenes.LOUPE.openFootage(
                input.toString(),
                FootageSettings.defaults().withCalibration(Scenes.LOUPE.readCalibration(folder.resolve(calibration))),
                notices::add);
    }

    private RunResult run(String pipeline, RunSettings settings) {
        try (Footage footage = open(folder, "rig.json")) {
            RunOutcome outcome = Scenes.LOUPE.run(
                    Scenes.LOUPE.pipeline(pipeline, List.of("detector.maxFeatures=400")),
                    footage,
                    settings,
                    new RunListener() {});
            assertThat(outcome.failure()).isEmpty();
            return outcome.result();
        }
    }

    private void edit(String from, String to) throws IOException {
        Files.writeString(
                folder.resolve("rig.json"),
                Files.readString(original.resolve("rig.json")).replace(from, to));
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"tardif", "lim", "general"})
    void aRigIsTrackedPastAnUnreadableImage(String pipeline) throws IOException {
        Files.writeString(folder.resolve("cam1/6.pgm"), "damaged");
        RunResult result = run(pipeline, RunSettings.defaults());
        assertThat(result.frames().get(6).status()).isEqualTo(FrameStatus.UNREADABLE);
        assertThat(result.trackedCount()).isEqualTo(9);
        assertThat(Scenes.score(result, ROUTE).get(Figure.ATE_SIM3)).isLessThan(0.1);
    }

    @LongTest
    @Test
    void eachCameraHasItsOwnMask() throws IOException {
        Scenes.save(List.of(Image.of(new byte[192 * 256], 192, 256)), folder.resolve("masks"));
        edit("\"name\":\"cam2\"", "\"name\":\"cam2\",\"mask\":\"masks/0.pgm\"");
        Keypoints keypoints =
                run("lim", RunSettings.defaults()).map().keyframe(0).features().keypoints();
        assertThat(IntStream.range(0, keypoints.size())
                        .map(i -> (int) keypoints.y(i) / 256)
                        .distinct())
                .containsExactly(0, 1, 3, 4);
    }

    @Test
    void aPartThatCannotServeARigSaysSoFirst() {
        assertThatThrownBy(() -> run("song", RunSettings.defaults().withCameraHeight(1.65)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'ground-plane'")
                .hasMessageContaining("cannot serve a rig");
    }

    @Test
    void oneCameraIsPickedByNameOrTheFirstIsTakenWithANotice() {
        try (Footage footage = open(folder, "rig.json#cam3")) {
            assertThat(footage.camera().height()).isEqualTo(256);
            assertThat(notices).isEmpty();
        }
        open(folder.resolve("cam3"), "rig.json").close();
        assertThat(notices).singleElement().asString().contains("using the first");
        assertThatThrownBy(() -> open(folder, "rig.json#cam9")).hasMessageContaining("no camera 'cam9'");
    }

    @Test
    void aGapInOneCameraIsRefusedByName() throws IOException {
        Files.move(folder.resolve("cam2/4.pgm"), folder.resolve("cam2/40.pgm"));
        assertThatThrownBy(() -> open(folder, "rig.json")).hasMessageContaining("cam2 has no image 4,");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"cam1\"|\"cam0\"|two cameras are named",
                "\"cam1\"|\"../cam1\"|camera 2 needs a \"name\"",
                "rigFromCamera|rigFromCam|has no option 'rigFromCam'",
                "\"rotation\":[|\"rotation\":[1,|a unit quaternion",
                "\"width\":192|\"width\":200|rig.json#cam0: the calibration is for 200x256",
                "\"fx\"|\"mask\":\"no.png\",\"fx\"|no.png: no such file"
            })
    void aBrokenRigFileIsExplained(String from, String to, String message) throws IOException {
        edit(from, to);
        assertThatThrownBy(() -> open(folder, "rig.json"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private Rig publishedRig(String file, int cameras, int width, int height) throws IOException {
        Path input = folder.resolve("published");
        Image black = Image.of(new byte[width * height], width, height);
        for (int i = 0; i < cameras; i++) {
            Scenes.save(List.of(black), input.resolve("cam" + i));
        }
        try (Footage footage = open(
                input, Recordings.path("calibrations/" + file).toAbsolutePath().toString())) {
            notices.addAll(footage.frames().warnings());
            return (Rig) footage.camera();
        }
    }

    @Test
    void kalibrsChainIsFollowedAndDoubtedWhereItContradictsItself() throws IOException {
        Rig rig = publishedRig("kalibr_omni_radtan_4cam.yaml", 4, 1280, 800);
        assertThat(rig.unproject(660.6393, 386.1663).distanceTo(new Vec3(0, 0, 1)))
                .isLessThan(1e-6);
        // The third row of the second camera's T_cn_cnm1.
        assertThat(rig.unproject(615.1840, 800 + 378.4220).distanceTo(new Vec3(-0.999899, 0.010545, -0.009529)))
                .isLessThan(1e-5);
        assertThat(rig.members().get(3).rigFromCamera().translation().distanceTo(new Vec3(-0.02597, 0.00087, -0.14613)))
                .isLessThan(1e-4);
        assertThat(notices).singleElement().asString().contains("disagree on the orientation of cam1, cam2, cam3");
    }

    @Test
    void aPrintedCalibrationReadsBackTheSame() throws IOException {
        Path published = Recordings.path("calibrations/kalibr_pinhole_equidistant_tumvi.yaml");
        Invocation printed = Invocation.here("camera", published + "#cam1").exits(0);
        Calibration calibration =
                Scenes.LOUPE.readCalibration(Files.writeString(folder.resolve("camera.json"), printed.out()));
        assertThat(Scenes.LOUPE.readCalibration(published).notices()).isEmpty();
        assertThat(calibration.values()).containsEntry("model", "fisheye").containsEntry("fx", 190.44236969414825);
        assertThat(Scenes.LOUPE
                        .camera(calibration, 512, 512, notices::add)
                        .unproject(252.5995, 254.9172)
                        .z())
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void aLadybugsRawPixelsLookWhereItsFileSays() throws IOException {
        Rig rig = publishedRig("ladybug5plus_18408834.cal", 5, 2464, 2048);
        assertThat(notices).singleElement().asString().contains("only for cam0, cam1, cam2, cam3, cam4");
        // The file's 3D surface spline of camera 1, which the reader does not use, at shares 0.3 and 0.6 of the image.
        Vec3 onSphere = new Vec3(8.17144, -16.53202, 7.74083);
        Vec3 expected = new Vec3(-onSphere.y(), -onSphere.z(), onSphere.x())
                .minus(rig.members().get(1).rigFromCamera().translation());
        double[] pixel = new double[2];
        assertThat(rig.project(expected, pixel)).isTrue();
        assertThat(pixel).containsExactly(new double[] {0.3 * 2464 - 0.5, 2048 + 0.6 * 2048 - 0.5}, within(0.5));
    }
}
