package dev.loupe.cli.share;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Scratch;
import dev.loupe.cli.task.Storage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PluginInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The user's own plugins, each as {@code ID.jar}, with any libraries in {@code ID.libs}.
 *
 * @param shipped the install's folder of plugins
 */
public record UserPlugins(Path folder, Path shipped) {
    private static final Pattern SAFE_ID = Pattern.compile("\\w[\\w.-]*");

    public static Path usualFolder() {
        String named = System.getenv().getOrDefault("LOUPE_USER_HOME", "");
        return (named.isBlank() ? userHome().resolve(".loupe") : Path.of(named))
                .resolve("plugins")
                .toAbsolutePath();
    }

    /** Java's own property ignores a changed HOME. */
    static Path userHome() {
        return Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
    }

    public static Optional<Path> folderIfAny() {
        return Optional.of(usualFolder()).filter(Files::isDirectory);
    }

    /** Installs a jar, or replaces one of the same id. Nothing changes unless it loads, and breaks no other plugin. */
    public PluginInfo install(Path jar, List<Path> libraries) throws IOException {
        String id = idOf(jar);
        try (Scratch scratch = Scratch.create()) {
            Path staged = Files.copy(jar, scratch.path().resolve(id + ".jar"));
            Path stagedLibraries = Files.createDirectory(scratch.path().resolve(id + ".libs"));
            List<String> names = new ArrayList<>();
            for (Path library : libraries) {
                // Two groups may use one name.
                names.add(names.size() + "-" + library.getFileName());
                Files.copy(library, stagedLibraries.resolve(names.get(names.size() - 1)));
            }
            PluginInfo checked =
                    check(id, Optional.of(staged), jar + " was not installed: ").orElseThrow();
            OutputFolder.open(folder).together(target -> {
                for (Storage.Entry old :
                        new LocalStorage().list(folder.resolve(id + ".libs").toString())) {
                    target.remove(id + ".libs/" + old.name());
                }
                for (String name : names) {
                    target.writeFile(id + ".libs/" + name, file -> Files.copy(stagedLibraries.resolve(name), file));
                }
                target.writeFile(id + ".jar", file -> Files.copy(staged, file));
            });
            return checked;
        }
    }

    public void remove(String id) throws IOException {
        if (!SAFE_ID.matcher(id).matches() || !Files.exists(folder.resolve(id + ".jar"))) {
            List<String> ids = jars().map(
                            jar -> String.valueOf(jar.getFileName()).replaceFirst("\\.jar$", ""))
                    .toList();
            throw new InputException("there is no plugin '" + id + "' in " + folder + ", which has "
                    + (ids.isEmpty() ? "none" : String.join(", ", ids)) + ". Those that come with Loupe are in "
                    + shipped);
        }
        check(id, Optional.empty(), "'" + id + "' was not removed: ");
        Files.delete(folder.resolve(id + ".jar"));
        new LocalStorage().delete(folder.resolve(id + ".libs").toString());
    }

    private Stream<Path> jars() {
        return new LocalStorage()
                .list(folder.toString()).stream()
                        .map(Storage.Entry::name)
                        .filter(name -> name.endsWith(".jar"))
                        .map(folder::resolve);
    }

    private static String idOf(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw new InputException(jar + " is neither a file nor GROUP:ARTIFACT:VERSION");
        }
        String id = declaredId(jar)
                .orElseThrow(() -> new InputException(jar + " is no plugin: its manifest has no Plugin-Id"));
        if (!SAFE_ID.matcher(id).matches()) {
            throw new InputException(jar + ": its Plugin-Id '" + id + "' cannot be a file's name");
        }
        return id;
    }

    static Optional<String> declaredId(Path jar) {
        try (JarFile file = new JarFile(jar.toFile())) {
            return Optional.ofNullable(file.getManifest())
                    .map(manifest -> manifest.getMainAttributes().getValue("Plugin-Id"));
        } catch (IOException e) {
            throw new InputException(
                    jar + " is no readable jar: " + e.getMessage()
                            + (jar.toString().endsWith(".java") ? ". Give a Java file to --plugins" : ""),
                    e);
        }
    }

    /** Loads all plugins as they would be with the one of an id replaced or gone. */
    private Optional<PluginInfo> check(String id, Optional<Path> replacement, String refusal) {
        List<Path> now = Stream.concat(Stream.of(shipped), jars()).toList();
        List<Path> planned = Stream.concat(
                        now.stream().filter(jar -> !jar.equals(folder.resolve(id + ".jar"))), replacement.stream())
                .toList();
        try (Loupe before = Loupe.open(now);
                Loupe after = Loupe.open(planned)) {
            Set<Path> brokenAlready = before.plugins().stream()
                    .filter(plugin -> plugin.problem().isPresent())
                    .map(PluginInfo::jar)
                    .collect(Collectors.toSet());
            for (PluginInfo plugin : after.plugins()) {
                if (plugin.problem().isPresent() && !brokenAlready.contains(plugin.jar())) {
                    throw new InputException(refusal
                            + (replacement.equals(Optional.of(plugin.jar()))
                                    ? ""
                                    : "plugin '" + plugin.id() + "' would not load: ")
                            + plugin.problem().get());
                }
            }
            for (String pipeline : after.pipelines()) {
                Optional<String> fault = faultOf(pipeline, after);
                if (fault.isPresent()
                        && !(before.pipelines().contains(pipeline)
                                && faultOf(pipeline, before).isPresent())) {
                    throw new InputException(
                            refusal + "the pipeline '" + pipeline + "' would not work: " + fault.get());
                }
            }
            return after.plugins().stream()
                    .filter(plugin -> replacement.equals(Optional.of(plugin.jar())))
                    .findFirst();
        }
    }

    private static Optional<String> faultOf(String pipeline, Loupe loupe) {
        try {
            loupe.pipeline(pipeline, List.of());
            return Optional.empty();
        } catch (InputException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }
}
