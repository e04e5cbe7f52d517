package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import dev.loupe.api.input.InputException;
import dev.loupe.cli.share.UserPlugins;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PluginInfo;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that works with the installed plugins and the user's own. */
abstract class PluginCommand implements Callable<Integer> {
    @Option(
            names = "--plugins",
            paramLabel = "DIR|FILE",
            description = "More plugins: a folder of jars, a jar, or a Java file of parts; repeatable.")
    private List<Path> pluginFolders = new ArrayList<>();

    @Spec
    private @Nullable CommandSpec spec;

    abstract int call(Loupe loupe) throws IOException;

    @Override
    public final Integer call() throws IOException {
        Loupe loaded = ((Main) spec().root().userObject()).loaded;
        if (loaded != null) {
            return callWithHint(loaded);
        }
        try (Loupe loupe = open(pluginFolders)) {
            warnOfBrokenPlugins(loupe);
            return callWithHint(loupe);
        }
    }

    private int callWithHint(Loupe loupe) throws IOException {
        try {
            return call(loupe);
        } catch (InputException refusal) {
            throw AddCommand.withHint(refusal, loupe);
        }
    }

    /** Those that are named come before the user's folder, so that a new build hides the installed plugin. */
    static Loupe open(List<Path> named) {
        return Loupe.open(
                Streams.concat(Stream.of(home().resolve("plugins")), named.stream(), UserPlugins.folderIfAny().stream())
                        .toList());
    }

    void warnOfBrokenPlugins(Loupe loupe) {
        for (PluginInfo plugin : loupe.plugins()) {
            plugin.problem().ifPresent(why -> err().println("warning: " + plugin.jar() + " did not load: " + why));
        }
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

    final Console console() {
        return ((Main) spec().root().userObject()).console(out(), err());
    }

    final boolean isGiven(String option) {
        return spec().commandLine().getParseResult().hasMatchedOption(option);
    }

    /** Those of some options that the user has given, as arguments for another command. */
    final List<String> given(Stream<String> names) {
        List<String> arguments = new ArrayList<>();
        List<String> all = names.toList();
        for (String name : all.stream().filter(this::isGiven).toList()) {
            OptionSpec option = spec().findOption(name);
            if (option.arity().max() == 0) {
                arguments.add(name);
            } else {
                option.originalStringValues().forEach(value -> arguments.add(name + "=" + value));
            }
        }
        if (all.contains("--plugins")) {
            arguments.addAll(((Main) spec().root().userObject()).pluginOptions);
            // A cluster's machines do not have this user's folder.
            UserPlugins.folderIfAny().ifPresent(folder -> arguments.add("--plugins=" + folder));
        }
        return arguments;
    }
}
