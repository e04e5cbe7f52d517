package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "vocabulary",
        description = "Train a model for a pipeline's loop detector. Use it with --set loopDetector.model=FILE.")
final class VocabularyCommand extends PluginCommand {
    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description = "Videos or folders, best of other places than those to be mapped. No calibration is needed.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--pipeline",
            paramLabel = "NAME|FILE",
            description = "Whose loop detector and descriptor to train for. Default: ${DEFAULT-VALUE}.")
    private String pipeline = "lim";

    @Mixin
    private Overrides overrides = new Overrides();

    @Mixin
    private Models models = new Models();

    @Option(names = "--every", paramLabel = "N", description = "Use every Nth frame. Default: ${DEFAULT-VALUE}.")
    private int stride = 1;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The model file.")
    private Path out = Path.of("");

    @Override
    int call(Loupe loupe) throws IOException {
        Pipeline chosen = loupe.pipeline(pipeline, overrides.assignments());
        OutputFile model = OutputFile.open(out);
        // A wrong input is found now, not after training on those before it.
        inputs.forEach(input -> loupe.openInput(input, 1).close());
        ProgressDisplay warnings = new ProgressDisplay(err(), false, OptionalInt.empty());
        AtomicInteger pictures = new AtomicInteger();
        model.write(file -> pictures.set(loupe.train(chosen, inputs, stride, models.settings(), warnings, file)));
        out().println("trained " + out + " on " + pictures + " frames");
        return ExitStatus.DONE;
    }
}
