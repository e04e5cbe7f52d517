package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "remove", description = "Remove a plugin from your own folder.")
final class RemoveCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "As 'loupe plugins' lists it.")
    private String id = "";

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        InstallCommand.userPlugins().remove(id);
        requireNonNull(spec).commandLine().getOut().println("removed " + id);
        return ExitStatus.DONE;
    }
}
