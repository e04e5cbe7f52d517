package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.BreakClassifier;
import dev.loupe.api.output.ImageSelector;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The parts that judge frames, outside a pipeline: shipped, replaced, broken, missing. The drive ends in the dark. */
class FramePartsIT {
    private static final int LIT = 12;
    private static String frames = "";

    @BeforeAll
    static void film(@TempDir Path folder) throws IOException {
        List<Image> pictures = new ArrayList<>(
                Scenes.render(Town.of(1), Route.straight(12, 0.8)).subList(0, LIT));
        pictures.addAll(Collections.nCopies(2, Scenes.BLACK));
        frames = Scenes.save(pictures, folder).toString();
    }

    @Part(name = "cuts", doc = "")
    static final class Cuts implements BreakClassifier {
        @Override
        public TrackingBreak.Cause classify(Image before, Image after) {
            return TrackingBreak.Cause.CUT;
        }
    }

    @Part(name = "broken", doc = "")
    static final class Broken implements BreakClassifier {
        @Override
        public TrackingBreak.Cause classify(Image before, Image after) {
            throw new IllegalStateException("no idea");
        }
    }

    @Part(name = "earliest", doc = "")
    static class Earliest implements ImageSelector {
        @Override
        public List<List<Candidate>> groups(List<Candidate> candidates, int count) {
            return Lists.partition(candidates.subList(0, count), 1);
        }

        @Override
        public double score(Image image) {
            return 0;
        }
    }

    @Part(name = "backwards", doc = "")
    static final class Backwards extends Earliest {
        @Override
        public List<List<Candidate>> groups(List<Candidate> candidates, int count) {
            return Lists.reverse(super.groups(candidates, count));
        }
    }

    private static Loupe with(Class<?>... parts) {
        return Loupe.open(List.of(Invocation.HOME.resolve("plugins")), List.of(() -> List.of(parts)));
    }

    private static RunResult run(Loupe loupe, List<String> said) {
        FootageSettings known =
                FootageSettings.defaults().withFieldOfView(Scenes.FIELD_OF_VIEW).withFixedCamera();
        try (Footage footage = loupe.openFootage(frames, known, said::add)) {
            RunListener listener = new RunListener() {
                @Override
                public void warning(String message) {
                    said.add(message);
                }
            };
            return loupe.run(
                            loupe.pipeline("general", List.of("refiner=none")),
                            footage,
                            RunSettings.defaults(),
                            listener)
                    .result();
        }
    }

    private static List<Integer> exported(RunResult result) {
        List<Integer> indices = new ArrayList<>();
        result.posedImages(image -> indices.add(Integer.valueOf(image.name().replaceFirst("\\..*", ""))));
        return indices;
    }

    @Test
    void installedPartsReplaceTheShippedOnes() {
        assertThat(run(Scenes.LOUPE, new ArrayList<>()).breaks())
                .map(TrackingBreak::cause)
                .containsExactly(TrackingBreak.Cause.TOO_DARK);
        try (Loupe loupe = with(Cuts.class, Earliest.class)) {
            RunResult result = run(loupe, new ArrayList<>());
            assertThat(result.breaks()).map(TrackingBreak::cause).containsExactly(TrackingBreak.Cause.CUT);
            assertThat(exported(result))
                    .startsWith(0, 1)
                    .endsWith(result.largestMap().size() - 1);
        }
    }

    @Test
    void aBrokenClassifierIsAWarningAndGroupsOutOfOrderAreRefused() {
        try (Loupe loupe = with(Broken.class, Backwards.class)) {
            List<String> said = new ArrayList<>();
            RunResult result = run(loupe, said);
            assertThat(result.breaks()).map(TrackingBreak::cause).containsExactly(TrackingBreak.Cause.UNKNOWN);
            assertThat(said).anyMatch(line -> line.matches("breakClassifier 'broken' .*no idea"));
            assertThatThrownBy(() -> exported(result)).hasMessageContaining("order");
        }
    }

    @Test
    void runsAndExportsWorkWithoutThePlugin() throws IOException {
        try (Stream<Path> jars = Files.list(Invocation.HOME.resolve("plugins"));
                Loupe loupe = Loupe.open(
                        jars.filter(jar -> !jar.endsWith("loupe-frames.jar")).toList())) {
            List<String> said = new ArrayList<>();
            RunResult result = run(loupe, said);
            assertThat(said).anyMatch(line -> line.startsWith("no installed plugin masks"));
            assertThat(result.breaks()).map(TrackingBreak::cause).containsExactly(TrackingBreak.Cause.UNKNOWN);
            assertThat(exported(result))
                    .hasSameSizeAs(result.largestMap())
                    .isSorted()
                    .anyMatch(index -> index >= LIT / 2);
        }
    }

    /** The table for released jars would hide a shipped part that forgot. */
    @Test
    void theShippedPartsDeclareWhatCompletesAPipeline() {
        assertThat(Scenes.LOUPE.parts().stream().flatMap(part -> part.offers().stream()))
                .contains(Capability.values());
        assertThat(Scenes.LOUPE.parts())
                .filteredOn(part -> part.offers().contains(Capability.FALLBACK))
                .map(part -> part.kind())
                .contains("cameraEstimator", "loopDetector", "loopCloser", "optimizer", "refiner");
    }
}
