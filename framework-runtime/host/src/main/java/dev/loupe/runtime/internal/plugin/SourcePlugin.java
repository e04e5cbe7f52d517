package dev.loupe.runtime.internal.plugin;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Part;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** A plugin that is one Java file. It is compiled in memory, and every class with {@link Part} in it is a part. */
final class SourcePlugin extends ClassLoader implements LoupePlugin {
    static final String VERSION = "0.0.0";

    private static final int MAX_MEGABYTES = 4;
    private static final int MAX_SHOWN_ERRORS = 10;

    private final Map<String, ByteArrayOutputStream> classes = new TreeMap<>();

    /** Throws InputException with the compiler's messages. */
    SourcePlugin(Path file) {
        super(SourcePlugin.class.getClassLoader());
        String text = TextFile.read(file, MAX_MEGABYTES).text();
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new InputException(
                    file + " cannot be compiled, since this Java has no compiler; set JAVA_HOME to a JDK");
        }
        JavaFileObject source = new SimpleJavaFileObject(file.toUri(), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return text;
            }
        };
        DiagnosticCollector<JavaFileObject> said = new DiagnosticCollector<>();
        List<String> options = List.of("-g", "-proc:none", "-implicit:none", "-nowarn");
        try (JavaFileManager files =
                inMemory(compiler.getStandardFileManager(said, Locale.ROOT, StandardCharsets.UTF_8))) {
            if (!compiler.getTask(Writer.nullWriter(), files, said, options, null, List.of(source))
                    .call()) {
                throw new InputException(file + " does not compile:" + errors(file, said));
            }
        } catch (IOException e) {
            throw InputException.of(file, e);
        }
    }

    static boolean isSource(Path file) {
        return file.toString().endsWith(".java") && !Files.isDirectory(file);
    }

    /** {@code MyCorners.java} is {@code my-corners}. */
    static String idOf(Path file) {
        String stem = String.valueOf(file.getFileName()).replaceFirst("\\.java$", "");
        return stem.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    private static String errors(Path file, DiagnosticCollector<JavaFileObject> said) {
        return said.getDiagnostics().stream()
                .filter(message -> message.getKind() == Diagnostic.Kind.ERROR)
                .limit(MAX_SHOWN_ERRORS)
                .map(message -> "\n  " + file.getFileName() + ":" + message.getLineNumber() + ": "
                        + message.getMessage(Locale.ROOT).replace("\n", "\n  "))
                .collect(Collectors.joining());
    }

    private JavaFileManager inMemory(StandardJavaFileManager files) {
        return new ForwardingJavaFileManager<StandardJavaFileManager>(files) {
            @Override
            public JavaFileObject getJavaFileForOutput(
                    JavaFileManager.Location place, String name, JavaFileObject.Kind kind, FileObject sibling) {
                return new SimpleJavaFileObject(URI.create("memory:///class"), kind) {
                    @Override
                    public OutputStream openOutputStream() {
                        return classes.computeIfAbsent(name, fresh -> new ByteArrayOutputStream());
                    }
                };
            }
        };
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        ByteArrayOutputStream code = classes.get(name);
        if (code == null) {
            throw new ClassNotFoundException(name);
        }
        return defineClass(name, code.toByteArray(), 0, code.size());
    }

    @Override
    public List<Class<?>> parts() {
        List<Class<?>> parts = new ArrayList<>();
        for (String name : classes.keySet()) {
            try {
                parts.add(loadClass(name));
            } catch (ClassNotFoundException e) {
                throw new IllegalStateException(e);
            }
        }
        parts.removeIf(type -> !type.isAnnotationPresent(Part.class));
        if (parts.isEmpty()) {
            throw new IllegalArgumentException("it has no class with @Part");
        }
        return parts;
    }
}
