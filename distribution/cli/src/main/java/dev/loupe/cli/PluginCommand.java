package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that works with the installed plugins and the user's own. */
abstract class PluginCommand implements Callable<Integer> {
    @Option(names = "--plugins", paramLabel = "DIR", description = "A folder of more plugin jars; repeatable.")
    private List<Path> pluginFolders = new ArrayList<>();

    @Spec
    private @Nullable CommandSpec spec;

    abstract int call(Loupe loupe) throws IOException;

    @Override
    public final Integer call() throws IOException {
        Path installed = home().resolve("plugins");
        try (Loupe loupe = Loupe.open(
                Stream.concat(Stream.of(installed), pluginFolders.stream()).toList())) {
            if (warnsOfBrokenPlugins()) {
                loupe.plugins()
                        .forEach(plugin -> plugin.problem()
                                .ifPresent(why -> err().println("warning: " + plugin.jar() + " did not load: " + why)));
            }
            try {
                return call(loupe);
            } catch (InputException refusal) {
                throw AddCommand.withHint(refusal, loupe);
            }
        }
    }

    boolean warnsOfBrokenPlugins() {
        return true;
    }

    static Path home() {
        return Path.of(System.getProperty("loupe.home", "."));
    }

    final CommandSpec spec() {
        return requireNonNull(spec);
    }

    final PrintWriter out() {
        return spec().commandLine().getOut();
    }

    final PrintWriter err() {
        return spec().commandLine().getErr();
    }

    /** Those of some options that the user has given, as arguments for another command. */
    final List<String> given(List<String> names) {
        return names.stream()
                .flatMap(name -> Stream.ofNullable(
                                spec().commandLine().getParseResult().matchedOption(name))
                        .flatMap(option -> option.arity().max() == 0
                                ? Stream.of(name)
                                : option.originalStringValues().stream().map(value -> name + "=" + value)))
                .toList();
    }
}
