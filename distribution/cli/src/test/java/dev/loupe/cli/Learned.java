package dev.loupe.cli;

import com.google.common.base.Suppliers;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Prerequisites;
import dev.loupe.testkit.Recordings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The optional plugin with the learned features, beside the installed ones, and the models that it needs. */
public final class Learned {
    public static final Path PLUGINS =
            Invocation.HOME.resolve("../../../plugins/onnx/target/plugins").normalize();

    private static final Supplier<Loupe> LOUPE =
            Suppliers.memoize(() -> Loupe.open(List.of(Invocation.HOME.resolve("plugins"), plugins())));

    private Learned() {}

    public static Path plugins() {
        if (!Files.isDirectory(PLUGINS)) {
            Prerequisites.lacking("a quick build makes no onnx plugin", "CI");
        }
        return PLUGINS;
    }

    public static Loupe loupe() {
        return LOUPE.get();
    }

    public static RunSettings settings() {
        return RunSettings.defaults().withModels(Recordings.path("models"));
    }

    /** Runs a pipeline to its end. The name may be followed by overrides, with spaces between. */
    public static RunResult run(String pipeline, List<String> more, Footage footage, RunSettings settings) {
        List<String> words = List.of(pipeline.split(" "));
        RunOutcome outcome = loupe().run(
                        loupe().pipeline(
                                        words.get(0),
                                        Stream.concat(words.stream().skip(1), more.stream())
                                                .toList()),
                        footage,
                        settings,
                        new RunListener() {});
        outcome.failure().ifPresent(failure -> {
            throw failure;
        });
        return outcome.result();
    }

    public static Trial.Outcome run(Trial trial, int seed, int threads) {
        try (Footage footage = trial.open()) {
            return trial.score(run(
                    trial.pipeline(),
                    List.of("seed=" + seed),
                    footage,
                    settings().withThreads(threads)));
        }
    }
}
