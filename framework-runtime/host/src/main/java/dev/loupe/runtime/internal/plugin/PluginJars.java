package dev.loupe.runtime.internal.plugin;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.pf4j.CompoundPluginLoader;
import org.pf4j.DefaultPluginManager;
import org.pf4j.JarPluginLoader;
import org.pf4j.ManifestPluginDescriptorFinder;
import org.pf4j.PluginClassLoader;
import org.pf4j.PluginDescriptor;
import org.pf4j.PluginDescriptorFinder;
import org.pf4j.PluginLoader;

/** PF4J, set up for plain jars whose class loaders share the host's API and native libraries. */
final class PluginJars extends DefaultPluginManager {
    /** A plugin's own copy of these would make its parts implement other interfaces, or load a native library twice. */
    private static final List<String> SHARED = List.of(
            "dev.loupe.api.",
            "dev.loupe.opencv.",
            "dev.loupe.toolkit.",
            "org.opencv.",
            "org.bytedeco.",
            "org.ejml.",
            "jakarta.inject.",
            "org.jspecify.");

    /** The jars in the folder {@code NAME.libs} beside {@code NAME.jar}. */
    static List<Path> librariesOf(Path jar) {
        File[] files = new File(jar.toString().replaceFirst("(?i)\\.jar$", "") + ".libs").listFiles();
        return Stream.ofNullable(files)
                .flatMap(Stream::of)
                .map(File::toPath)
                .filter(file -> file.toString().endsWith(".jar"))
                .sorted()
                .toList();
    }

    PluginDescriptor describe(Path jar) {
        return getPluginDescriptorFinder().find(jar);
    }

    @Override
    protected PluginDescriptorFinder createPluginDescriptorFinder() {
        return new ManifestPluginDescriptorFinder();
    }

    @Override
    protected PluginLoader createPluginLoader() {
        return new CompoundPluginLoader().add(new JarPluginLoader(this) {
            @Override
            public ClassLoader loadPlugin(Path jar, PluginDescriptor descriptor) {
                PluginClassLoader loader =
                        new PluginClassLoader(pluginManager, descriptor, PluginJars.class.getClassLoader()) {
                            @Override
                            protected boolean shouldDelegateToParent(String className) {
                                return super.shouldDelegateToParent(className)
                                        || SHARED.stream().anyMatch(className::startsWith);
                            }
                        };
                loader.addFile(jar.toFile());
                librariesOf(jar).forEach(library -> loader.addFile(library.toFile()));
                return loader;
            }
        });
    }
}
