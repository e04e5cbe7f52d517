package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validate a pipeline without running it.")
final class CheckCommand extends PluginCommand {
    @Parameters(paramLabel = "PIPELINE", description = "An installed pipeline or a pipeline file.")
    private String pipeline = "";

    @Mixin
    private Overrides overrides = new Overrides();

    @Override
    int call(Loupe loupe) {
        loupe.pipeline(pipeline, overrides.assignments())
                .notices()
                .forEach(notice -> err().println("warning: " + notice));
        out().println(pipeline + " is valid");
        return ExitStatus.DONE;
    }
}
