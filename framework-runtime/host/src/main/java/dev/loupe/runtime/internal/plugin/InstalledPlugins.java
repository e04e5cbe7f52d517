package dev.loupe.runtime.internal.plugin;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.runtime.PluginInfo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pf4j.PluginDependency;
import org.pf4j.PluginDescriptor;

/**
 * Loads every jar of some folders into a {@link Catalog}. Jars go to PF4J one at a time, after their dependencies,
 * because it lets one missing dependency abort all plugins and only logs its other failures.
 */
public final class InstalledPlugins implements AutoCloseable {
    private static final Pattern PIPELINE_ENTRY = Pattern.compile("pipelines/([^/]+)\\.json");

    private final PluginJars jars = new PluginJars();
    private final Catalog catalog = new Catalog();
    private final Map<String, Found> found = new LinkedHashMap<>();
    private final Set<String> tried = new HashSet<>();

    private record Found(Path jar, PluginDescriptor descriptor) {
        PluginInfo info(Optional<String> problem) {
            return new PluginInfo(
                    descriptor.getPluginId(), descriptor.getVersion(), descriptor.getPluginDescription(), jar, problem);
        }
    }

    /** Loads the jars of folders, and the jars and Java files that are named directly. */
    public InstalledPlugins(List<Path> places, List<LoupePlugin> onClassPath, String loupeVersion) {
        jars.setSystemVersion(loupeVersion);
        Set<Path> seen = new HashSet<>();
        List<Path> sources = new ArrayList<>();
        for (Path place : places) {
            if (SourcePlugin.isSource(place)) {
                if (seen.add(place.toAbsolutePath().normalize())) {
                    sources.add(place);
                }
                continue;
            }
            jarsIn(place).stream()
                    .filter(jar -> seen.add(jar.toAbsolutePath().normalize()))
                    .forEach(this::find);
        }
        found.keySet().forEach(this::ensureLoaded);
        try {
            sources.forEach(this::compile);
            onClassPath.forEach(this::add);
        } catch (InputException e) {
            close();
            throw e;
        }
    }

    private void compile(Path source) {
        String id = SourcePlugin.idOf(source);
        Optional<PluginInfo> rival = catalog.plugins().stream()
                .filter(other -> other.id().equals(id))
                .findFirst();
        if (rival.isPresent()) {
            throw new InputException(
                    source + ": its id '" + id + "' is taken by " + rival.get().jar() + "; rename the file");
        }
        add(
                new PluginInfo(id, SourcePlugin.VERSION, "Compiled from its source", source, Optional.empty()),
                new SourcePlugin(source),
                source.toString());
    }

    private void add(LoupePlugin plugin) {
        String id = plugin.getClass().getName();
        add(
                new PluginInfo(id, jars.getSystemVersion(), "On the class path", Path.of(""), Optional.empty()),
                plugin,
                "plugin " + id);
    }

    /** These are named one by one, so a wrong one is an error and not just left out. */
    private void add(PluginInfo info, LoupePlugin plugin, String name) {
        try {
            catalog.add(info, List.of(plugin), Map.of(), Optional.empty());
        } catch (IllegalArgumentException e) {
            throw new InputException(name + " cannot be used: " + e.getMessage(), e);
        }
    }

    public Catalog catalog() {
        return catalog;
    }

    private static List<Path> jarsIn(Path place) {
        if (Files.isRegularFile(place)) {
            return List.of(place);
        }
        try (Stream<Path> files = Files.list(place)) {
            return files.filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.jar"))
                    .filter(file -> !isLeftByShading(file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputException(
                    "cannot read plugins from " + InputException.of(place, e).getMessage(), e);
        }
    }

    /** Maven's shade plugin keeps the jar without its libraries beside the real one. */
    private static boolean isLeftByShading(Path jar) {
        String name = jar.getFileName().toString();
        return name.startsWith("original-") && Files.exists(jar.resolveSibling(name.substring("original-".length())));
    }

    private void find(Path jar) {
        try {
            PluginDescriptor descriptor = jars.describe(jar);
            if (Stream.of(descriptor.getPluginId(), descriptor.getVersion())
                    .anyMatch(value -> value == null || value.isBlank())) {
                throw new IllegalArgumentException("its manifest needs Plugin-Id and Plugin-Version");
            }
            Found plugin = new Found(jar, descriptor);
            Found first = found.putIfAbsent(descriptor.getPluginId(), plugin);
            if (first != null) {
                catalog.addBroken(plugin.info(Optional.of("its id is taken by " + first.jar())));
            }
        } catch (RuntimeException e) {
            String why = e instanceof IllegalArgumentException
                    ? reason(e)
                    : "not a readable jar with a manifest: " + reason(e);
            catalog.addBroken(new PluginInfo(jar.getFileName().toString(), "", "", jar, Optional.of(why)));
        }
    }

    private boolean ensureLoaded(String id) {
        Found plugin = found.get(id);
        // A plugin that is still being tried has not loaded, which ends a cycle of dependencies.
        if (plugin == null || !tried.add(id)) {
            return jars.getPlugin(id) != null;
        }
        try {
            checkRequirements(plugin.descriptor());
            load(plugin);
            return true;
        } catch (IOException | RuntimeException | LinkageError | ServiceConfigurationError e) {
            if (jars.getPlugin(id) != null) {
                jars.unloadPlugin(id);
            }
            catalog.addBroken(plugin.info(Optional.of(reason(e))));
            return false;
        }
    }

    private void checkRequirements(PluginDescriptor descriptor) {
        String requires = descriptor.getRequires().strip();
        if (!satisfies(jars.getSystemVersion(), requires.matches("\\d+\\.\\d+\\.\\d+") ? ">=" + requires : requires)) {
            throw new IllegalArgumentException(
                    "it needs Loupe " + requires + ", and this is " + jars.getSystemVersion());
        }
        for (PluginDependency dependency : descriptor.getDependencies()) {
            String id = dependency.getPluginId();
            if (ensureLoaded(id)) {
                String version = jars.getPlugin(id).getDescriptor().getVersion();
                if (!satisfies(version, dependency.getPluginVersionSupport())) {
                    throw new IllegalArgumentException("it needs plugin '" + id + "' "
                            + dependency.getPluginVersionSupport() + ", not " + version);
                }
            } else if (!dependency.isOptional()) {
                throw new IllegalArgumentException("it needs plugin '" + id + "', which "
                        + (found.containsKey(id) ? "did not load" : "is not installed"));
            }
        }
    }

    private boolean satisfies(String version, String constraint) {
        return jars.getVersionManager().checkVersionConstraint(version, constraint);
    }

    private void load(Found plugin) throws IOException {
        Optional<String> splitFrom;
        Map<String, TextFile> pipelines;
        try (JarFile file = new JarFile(plugin.jar().toFile())) {
            splitFrom =
                    Optional.ofNullable(file.getManifest().getMainAttributes().getValue("Plugin-Split-From"));
            pipelines = pipelinesIn(file, plugin.jar());
        }
        splitFrom.ifPresent(this::ensureLoaded);
        ClassLoader loader = jars.getPluginClassLoader(jars.loadPlugin(plugin.jar()));
        List<LoupePlugin> entryPoints = ServiceLoader.load(LoupePlugin.class, loader).stream()
                .filter(provider -> loader.equals(provider.type().getClassLoader()))
                .map(ServiceLoader.Provider::get)
                .toList();

        if (entryPoints.isEmpty() && pipelines.isEmpty()) {
            throw new IllegalArgumentException(
                    "it has neither META-INF/services/" + LoupePlugin.class.getName() + " nor a pipeline");
        }
        catalog.add(plugin.info(Optional.empty()), entryPoints, pipelines, splitFrom);
    }

    private static Map<String, TextFile> pipelinesIn(JarFile file, Path jar) throws IOException {
        Map<String, TextFile> pipelines = new TreeMap<>();

        for (JarEntry entry : Collections.list(file.entries())) {
            java.util.regex.Matcher name = PIPELINE_ENTRY.matcher(entry.getName());
            if (name.matches()) {
                String text = new String(file.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);
                pipelines.put(name.group(1), new TextFile(jar.getFileName() + "!/" + entry.getName(), text));
            }
        }
        return pipelines;
    }

    private static String reason(Throwable failure) {
        if (failure instanceof IllegalArgumentException && failure.getMessage() != null) {
            return failure.getMessage();
        }
        Throwable cause = failure.getCause();
        return cause == null || failure instanceof LinkageError ? failure.toString() : reason(cause);
    }

    @Override
    public void close() {
        jars.unloadPlugins();
    }
}
