package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.cli.problem.ProblemFile;
import dev.loupe.testkit.Mutations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The parsers that need an installed Loupe. The others are mutated in their own modules. */
class ParserMutationsIT {
    private static final String POSE = "0 0 0 0 0 0 1";

    private static void check(String text, long seed, Consumer<Path> parser) throws IOException {
        Path file = Files.writeString(Files.createTempFile("mutated", ""), Mutations.of(text, seed));
        try {
            Mutations.parsesOrExplains(file.toString(), () -> parser.accept(file));
        } finally {
            Files.delete(file);
        }
    }

    @Property(seed = "8", tries = 150)
    void pipelinesAndProblemsParseOrAreExplained(@ForAll long seed) throws IOException {
        check(
                "{\"schema\": 1, \"extends\": \"song\", \"seed\": 3, \"detector\": {\"type\": \"fast\", \"threshold\": 15}, \"loopDetector\": {\"type\": \"fabmap\", \"descriptor\": \"sift\"}}",
                seed,
                file -> Scenes.LOUPE.pipeline(file.toString(), List.of()));
        check(
                "VERTEX_SE3:QUAT 0 " + POSE + "\nVERTEX_SE3:QUAT 1 " + POSE + "\nFIX 0\nEDGE_SE3:QUAT 0 1 " + POSE
                        + " 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n",
                seed,
                file -> ProblemFile.read(file, Scenes.LOUPE));
        check("1 1 1\n0 0 1.5 2\n0 0 0 0 0 0 500 0 0\n1 1 -5\n", seed, file -> ProblemFile.read(file, Scenes.LOUPE));
    }

    @Test
    void aClassNameADecimalCommaAndWhatIsBeyondTheLimitsAreRefusedByName(@TempDir Path folder) throws IOException {
        Map<String, String> refusals = Map.of(
                "{\"extends\": \"lim\", \"detector\": \"dev.loupe.features.FastDetector\"}",
                "no installed plugin has a detector",
                "{\"extends\": \"lim\", \"detector\": {\"@class\": \"java.lang.String\"}}",
                "has no option '@class'",
                "{\"extends\": \"lim\", \"matcher\": {\"ratio\": 0,8}}",
                "decimal comma",
                "{\"a\":".repeat(65),
                "nesting depth (65)",
                " ".repeat(1 << 20) + "{}",
                "limit of 1 MB");
        for (Map.Entry<String, String> refusal : refusals.entrySet()) {
            assertThat(Invocation.here("check", Files.writeString(folder.resolve("p.json"), refusal.getKey()))
                            .exits(2)
                            .err())
                    .contains(refusal.getValue());
        }
    }
}
