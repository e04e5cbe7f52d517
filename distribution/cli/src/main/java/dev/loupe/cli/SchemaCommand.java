package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import picocli.CommandLine.Command;

@Command(name = "schema", description = "Print the JSON Schema of a pipeline file, for the installed plugins.")
final class SchemaCommand extends PluginCommand {
    @Override
    int call(Loupe loupe) {
        out().print(loupe.schema());
        return ExitStatus.DONE;
    }
}
