package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Loupe;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "pipelines", description = "List the installed pipelines.")
final class PipelinesCommand extends PluginCommand {
    @Override
    int call(Loupe loupe) {
        for (String name : loupe.pipelines()) {
            String about;
            try {
                about = loupe.pipeline(name, List.of()).description();
            } catch (InputException e) {
                about = "unavailable: " + e.getMessage();
            }
            out().printf("%-12s %s%n", name, about);
        }
        return ExitStatus.DONE;
    }
}
