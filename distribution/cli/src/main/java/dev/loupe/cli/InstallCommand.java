package dev.loupe.cli;

import static java.util.Objects.requireNonNull;

import dev.loupe.cli.share.MavenRepositories;
import dev.loupe.cli.share.UserPlugins;
import dev.loupe.cli.task.Scratch;
import dev.loupe.runtime.PluginInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "install",
        description = "Check a plugin, and put it into your own folder: LOUPE_USER_HOME or ~/.loupe.")
final class InstallCommand implements Callable<Integer> {
    @Parameters(paramLabel = "JAR|GROUP:ARTIFACT:VERSION", description = "A plugin's jar, or its Maven coordinates.")
    private String source = "";

    @Option(
            names = "--repository",
            paramLabel = "DIR|URL",
            description = "A Maven repository to try before those of Maven's settings; repeatable.")
    private List<String> repositories = new ArrayList<>();

    @Option(names = "--offline", description = "Use only repositories that are folders.")
    private boolean offline;

    @Spec
    private @Nullable CommandSpec spec;

    static UserPlugins userPlugins() {
        return new UserPlugins(UserPlugins.usualFolder(), PluginCommand.home().resolve("plugins"));
    }

    @Override
    public Integer call() throws IOException {
        try (Scratch scratch = Scratch.create()) {
            List<Path> jars = MavenRepositories.areCoordinates(source)
                    ? new MavenRepositories(repositories, offline).fetch(source, scratch.path())
                    : List.of(Path.of(source));
            UserPlugins own = userPlugins();
            PluginInfo plugin = own.install(jars.get(0), jars.subList(1, jars.size()));
            requireNonNull(spec)
                    .commandLine()
                    .getOut()
                    .println("installed " + plugin.id() + " " + plugin.version() + " in " + own.folder()
                            + "; 'loupe plugins' lists its parts");
        }
        return ExitStatus.DONE;
    }
}
