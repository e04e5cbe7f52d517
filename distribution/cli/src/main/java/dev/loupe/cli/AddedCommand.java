package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Subcommand;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Unmatched;

/** Stands for a name that is none of Loupe's commands, and looks for it among the plugins. */
@Command(hidden = true, mixinStandardHelpOptions = false)
final class AddedCommand extends PluginCommand {
    @Unmatched
    private List<String> arguments = new ArrayList<>();

    private record Use(Loupe plugins, PrintWriter out, PrintWriter err, List<String> pluginOptions)
            implements Subcommand.Context {
        @Override
        public int loupe(String... arguments) {
            return Main.executeWith(plugins, pluginOptions, arguments, out, err);
        }

        @Override
        public RunResult readMap(Path file) {
            return plugins.resultOf(plugins.readMap(file), "metric");
        }
    }

    static Optional<String> nameIn(String[] arguments, CommandLine commands) {
        return Stream.of(arguments)
                .dropWhile("--debug"::equals)
                .findFirst()
                .filter(name ->
                        name.matches("\\w[\\w-]*") && !commands.getSubcommands().containsKey(name));
    }

    /** It leaves {@code --help} and {@code --version} to the plugin. */
    static void addTo(CommandLine commands, String name) {
        commands.addSubcommand(name, new AddedCommand());
        CommandSpec own = requireNonNull(commands.getSubcommands().get(name)).getCommandSpec();
        own.mixinStandardHelpOptions(false);
    }

    @Override
    int call(Loupe loupe) throws IOException {
        String name = spec().name();
        Optional<Subcommand> command = loupe.command(name);
        if (command.isEmpty()) {
            CommandLine root = spec().root().commandLine();
            root.getCommandSpec().removeSubcommand(name);
            throw new ParameterException(root, "there is no command '" + name + "', and no plugin adds one");
        }
        return command.get().run(List.copyOf(arguments), new Use(loupe, out(), err(), given(Stream.of("--plugins"))));
    }
}
