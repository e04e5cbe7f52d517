package dev.loupe.runtime.internal.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.plugin.LoupePlugin;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Writes plugin jars for tests. */
final class PluginJar {
    static final String BASE = """
            {"schema": 1, "detector": {"type": "corners", "threshold": 7}, "poseSolver": "from-points",
             "tracker": "follower", "mapStore": "store"}""";

    private static final String SERVICE = "META-INF/services/" + LoupePlugin.class.getName();

    private final Manifest manifest = new Manifest();
    private final Map<String, byte[]> entries = new LinkedHashMap<>();

    PluginJar(String id) {
        attribute("Manifest-Version", "1.0").attribute("Plugin-Id", id).attribute("Plugin-Version", "1.0.0");
    }

    PluginJar attribute(String name, String value) {
        manifest.getMainAttributes().putValue(name, value);
        return this;
    }

    PluginJar text(String name, String content) {
        entries.put(name, content.getBytes(StandardCharsets.UTF_8));
        return this;
    }

    PluginJar entryPoint(String className) {
        return text(SERVICE, className);
    }

    PluginJar withFakeParts() throws IOException {
        return classes(FakeParts.class.getNestMembers()).entryPoint(FakeParts.class.getName());
    }

    PluginJar classes(Class<?>... types) throws IOException {
        for (Class<?> type : types) {
            String name = type.getName().replace('.', '/') + ".class";
            try (InputStream in = type.getResourceAsStream("/" + name)) {
                entries.put(name, in.readAllBytes());
            }
        }
        return this;
    }

    /** Compiles sources, each a public class by its full name. */
    PluginJar compiled(Path scratch, Map<String, String> sources) throws IOException {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-d", scratch.toString(), "-cp", System.getProperty("java.class.path")));
        for (Map.Entry<String, String> source : sources.entrySet()) {
            arguments.add(Files.writeString(
                            scratch.resolve(source.getKey().replaceFirst(".*\\.", "") + ".java"), source.getValue())
                    .toString());
        }
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        for (String name : sources.keySet()) {
            String entry = name.replace('.', '/') + ".class";
            entries.put(entry, Files.readAllBytes(scratch.resolve(entry)));
        }
        return this;
    }

    void write(Path file) throws IOException {
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                jar.putNextEntry(new JarEntry(entry.getKey()));
                jar.write(entry.getValue());
            }
        }
    }
}
