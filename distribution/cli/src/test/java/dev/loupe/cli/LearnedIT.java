package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.bench.Damage;
import dev.loupe.cli.eval.Figure;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.testkit.FakeCamera;
import dev.loupe.testkit.Recordings;
import dev.loupe.testkit.sim.ListSource;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The learned pipeline with the real models. */
class LearnedIT {
    @TempDir
    private Path folder;

    @Test
    void xfeatMeetsItsContracts() {
        try (Parts parts = Learned.loupe()
                .assemble(
                        Learned.loupe().pipeline("learned", List.of("detector=xfeat")),
                        Scenes.CAMERA,
                        Learned.settings())) {
            ContractsIT.check(() -> Contracts.of(ExtensionPoint.DETECTOR, given -> parts.get(Detector.class)));
            ContractsIT.check(() ->
                    Contracts.of(ExtensionPoint.MATCHER, given -> parts.get(dev.loupe.api.feature.Matcher.class)));
        }
    }

    /** The figures are those that come with the models, which allow for another JPEG decoder. */
    @Test
    void twoPhotosGiveTheKeypointsAndMatchesOfTheModelsOwnReference() {
        List<String> asPublished = List.of(
                "detector=xfeat", "detector.maxFeatures=1024", "detector.maxPixels=800000", "matcher.enough=2000");
        try (FrameSource photos = Learned.loupe()
                        .openInput(Recordings.path("phone-lund/images").toString(), 1);
                Parts parts = Learned.loupe()
                        .assemble(
                                Learned.loupe().pipeline("learned", asPublished), Scenes.CAMERA, Learned.settings())) {
            photos.skip(1);
            CameraModel camera = new FakeCamera(photos.width(), photos.height(), 900);
            List<Features> pair = Stream.generate(photos::next)
                    .limit(2)
                    .map(frame -> Features.extract(
                            frame.orElseThrow(), parts.get(Detector.class), parts.get(Descriptor.class), camera))
                    .toList();
            Keypoints first = pair.get(0).keypoints();
            assertThat(new float[] {first.x(0), first.y(0)}).containsExactly(new float[] {371, 348}, within(0.6f));
            assertThat(first.response(0)).isCloseTo(0.559f, within(0.03f));
            assertThat(parts.get(dev.loupe.api.feature.Matcher.class)
                            .matchImages(pair.get(0), pair.get(1), Gate.none())
                            .size())
                    .isBetween(264, 324);
        }
    }

    @Test
    void dimNoisyFramesGetAWarningAndClearOnesDoNot() {
        for (Damage damage : List.of(Damage.NONE, Damage.DARK, Damage.BLURRED)) {
            try (FrameSource video = Learned.loupe()
                    .openInput(Recordings.path("redkitchen/video.mp4").toString(), 1)) {
                Image image = damage.apply(video.next().orElseThrow());
                RunResult result = Learned.run(
                        "learned",
                        List.of("detector=xfeat"),
                        new Footage(
                                new ListSource(image.width(), image.height(), 1, i -> image),
                                new FakeCamera(image.width(), image.height(), 525)),
                        Learned.settings());
                assertThat(result.warnings().stream().anyMatch(warning -> warning.contains("dim and noisy")))
                        .isEqualTo(damage == Damage.DARK);
            }
        }
    }

    @Test
    void aMissingPluginOrModelIsNamedWithItsRemedy() {
        Path video = Recordings.path("kitti04/video.mp4");
        assertThat(Invocation.of("check", "learned").exits(2).err()).contains("./loupe add onnx");
        assertThat(Invocation.here("add", "onnx").exits(2).err()).contains("loupe-onnx-" + Loupe.version());
        assertThat(Invocation.here("add", "onix").exits(2).err()).contains("there are onnx and spark");
        assertThat(Invocation.here("run", video, "--models", folder.resolve("none"), "--out", folder)
                        .exits(2)
                        .err())
                .contains("does not exist");
        assertThat(Invocation.of("run", video, "--plugins", Learned.plugins(), "--pipeline", "learned", "--out", folder)
                        .exits(2)
                        .err())
                .contains("--models DIR");
    }

    @LongTest
    @Test
    void aFlightIsMappedWellAndAlikeAtAnyNumberOfThreads() {
        Trial flight = new Trial("learned", "euroc-mh05");
        Trial.Outcome whole = Learned.run(flight, 0, 2);
        assertThat(whole.coverage()).isOne();
        assertThat(whole.falseLoops()).as("false loops").isZero();
        assertThat(whole.figures().get(Figure.ATE_SIM3)).isLessThan(0.046);
        Trial thinned = flight.with(Alteration.every(40));
        assertThat(Learned.run(thinned, 0, 1).figures())
                .isEqualTo(Learned.run(thinned, 0, 2).figures());
    }

    @LongTest
    @Test
    void blurredFramesAreLocalisedWhereTheClassicalFeaturesFail() {
        HardCase blurred = new HardCase("euroc-mh05", 20, Damage.BLURRED, true);
        int classical = blurred.run("general", folder).correct();
        assertThat(blurred.run("learned", folder).correct()).isGreaterThan(classical);
        assertThat(blurred.run("learned detector=xfeat", folder).correct())
                .isGreaterThanOrEqualTo(27)
                .isGreaterThan(classical);
    }

    /** XFeat's own keypoints are too imprecise here: a map of them shrinks to nothing, and 15 poses are correct. */
    @LongTest
    @Test
    void darkFramesFarApartKeepTheirScale() {
        assertThat(new HardCase("redkitchen", 20, Damage.DARK, false)
                        .run("learned", folder)
                        .correct())
                .isGreaterThanOrEqualTo(40);
    }

    @LongTest
    @ParameterizedTest
    @ValueSource(strings = {"lim", "tardif"})
    void aBundleTracksWithXfeatSwappedIn(String bundle) {
        Trial trial = new Trial(bundle + " detector=xfeat descriptor=xfeat", "kitti04").with(Alteration.from(200));
        assertThat(Learned.run(trial, 0, 2).coverage()).isGreaterThanOrEqualTo(0.97);
    }
}
