package dev.loupe.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loading and reading models, on graphs with the real ones' inputs and outputs. */
class ModelsTest {
    @TempDir
    private Path folder;

    private final FakeContext plain = new FakeContext();

    private RunContext context() {
        return (RunContext) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {RunContext.class},
                (proxy, method, arguments) ->
                        method.getName().equals("models") ? Optional.of(folder) : method.invoke(plain, arguments));
    }

    private XFeat xfeat(int maxPixels) {
        return new XFeat(new XFeat.Options("xfeat.onnx", 100, 0.05, maxPixels, 0), context());
    }

    private LighterGlue glue(Matches plainAnswer, int enough) {
        return new LighterGlue(
                new LighterGlue.Options("glue.onnx", 0.1, 1024, (queries, candidates, gate) -> plainAnswer, enough),
                context());
    }

    /** Its keypoints are the bright pixels. */
    private void writeXfeat(int descriptorLength, long side) throws IOException {
        new TinyGraph()
                .input("input", 1, 3, side, side)
                .cells("descriptors", descriptorLength, 1, c -> 1)
                .cells("keypoint_logits", 65, 0.1, c -> c == 64 ? 10 : 0)
                .cells("reliability", 1, 0, c -> 1)
                .write(folder.resolve("xfeat.onnx"));
    }

    private void writeGlue() throws IOException {
        new TinyGraph()
                .input("kpts0", 1, -1, 2)
                .input("kpts1", 1, -1, 2)
                .input("desc0", 1, -1, 64)
                .input("desc1", 1, -1, 64)
                .constant("matches", TinyGraph.INT64, new double[] {4, 1, 2, 3}, 2, 2)
                .constant("scores", TinyGraph.FLOAT, new double[] {0.75, 0.05}, 2)
                .write(folder.resolve("glue.onnx"));
    }

    private static Image dot(int width, int height, int x, int y, int side) {
        byte[] grey = new byte[width * height];
        IntStream.range(0, side * side).forEach(i -> grey[(y + i / side) * width + x + i % side] = (byte) 255);
        return Image.of(grey, width, height);
    }

    @Test
    void aKeypointComesBackInTheOriginalsPixelsAtAnySize() throws IOException {
        writeXfeat(64, -1);
        try (XFeat xfeat = xfeat(150 * 100)) {
            Keypoints whole =
                    xfeat.extract(dot(150, 100, 37, 21, 1), Optional.empty()).keypoints(Optional.empty());
            Keypoints reduced =
                    xfeat.extract(dot(300, 200, 74, 42, 2), Optional.empty()).keypoints(Optional.empty());
            assertThat(List.of(whole.size(), reduced.size())).containsOnly(1);
            assertThat(new float[] {whole.x(0), whole.y(0), whole.scale(0), reduced.x(0), reduced.y(0), reduced.scale(0)
                    })
                    .containsExactly(new float[] {37, 21, 1, 74.5f, 42.5f, 2}, within(1e-3f));
        }
    }

    @Test
    void aMissingDamagedOrWrongModelIsNamed() throws IOException {
        assertThatThrownBy(() -> new XFeat(new XFeat.Options("xfeat.onnx", 1, 0, 10_000, 0), plain))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--models DIR");
        assertRefused("no such file");
        Files.writeString(folder.resolve("xfeat.onnx"), "version 1 of a large file's pointer");
        assertRefused("not an ONNX model");
        Files.write(folder.resolve("xfeat.onnx"), new byte[0]);
        assertRefused("not an ONNX model");
        writeXfeat(32, -1);
        assertRefused("no output 'descriptors'");
        writeXfeat(64, 64);
        assertRefused("no input 'input' of FLOAT [1, 3, any, any]");
        writeGlue();
        Files.move(folder.resolve("glue.onnx"), folder.resolve("xfeat.onnx"), StandardCopyOption.REPLACE_EXISTING);
        assertRefused("its inputs are [kpts0, kpts1, desc0, desc1]");
    }

    private void assertRefused(String cause) {
        assertThatThrownBy(() -> xfeat(10_000))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("xfeat.onnx", cause, "docs/how-to/learned.md");
    }

    @Test
    void theMatcherKeepsConfidentPairsWithTheirScoresAndIsAskedOnlyWhenNeeded() throws IOException {
        writeGlue();
        Features binary = new Samples(1).features(10);
        Features floats = binary.withDescriptors(Descriptors.ofFloats(new float[640], 64));
        Matches one = Matches.of(new int[] {0});
        try (LighterGlue needy = glue(one, 2);
                LighterGlue content = glue(one, 1)) {
            Matches matches = needy.matchImages(floats, floats, Gate.none());
            assertThat(List.of(matches.size(), matches.query(0), matches.candidate(0)))
                    .containsExactly(1, 4, 1);
            assertThat(matches.score(0)).isEqualTo(0.75f);
            assertThat(content.matchImages(floats, floats, Gate.none())).isSameAs(one);
            assertThat(needy.matchImages(floats, floats, Gate.window(new double[30], 1)))
                    .isSameAs(one);
            assertThat(plain.warnings()).isEmpty();
            assertThat(needy.matchImages(binary, binary, Gate.none())).isSameAs(one);
            assertThat(plain.warnings()).singleElement().asString().contains("not XFeat's");
        }
    }
}
