package dev.loupe.cli.batch;

import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Task;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The archive that executors get: the install, and the files of this machine that some options name. */
final class Shipment {
    private static final Pattern NAMES_FILE = Pattern.compile(
            "(?s)(--(?:plugins|models|pipeline|camera|mask|gps|imu|speed|sensor|truth|map))=(.+?)(#[^/]*|)");

    private final Map<String, Path> contents = new LinkedHashMap<>();
    private final Map<String, String> onExecutors = new HashMap<>();

    Shipment(Path home, List<String> options) {
        Stream.of("bin", "lib", "plugins").forEach(folder -> contents.put(folder, home.resolve(folder)));
        for (String option : options) {
            java.util.regex.Matcher parts = NAMES_FILE.matcher(option);
            if (parts.matches() && Files.exists(Path.of(parts.group(2)))) {
                Path file = Path.of(parts.group(2)).toAbsolutePath().normalize();
                String name = "files/" + contents.size() + "/" + file.getFileName();
                contents.put(name, file);
                onExecutors.put(option, parts.group(1) + "=" + Task.SHIPPED + "/" + name + parts.group(3));
            }
        }
    }

    Task onExecutor(Task task) {
        List<String> arguments = new ArrayList<>(task.arguments());
        arguments.replaceAll(argument -> onExecutors.getOrDefault(argument, argument));
        List<String> inputs = task.inputs().stream().map(Places::absolute).toList();
        return new Task(arguments, task.files(), inputs, task.out());
    }

    void writeTo(Path archive) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(archive)))) {
            // Nearly all of it is jars.
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Map.Entry<String, Path> content : contents.entrySet()) {
                try (Stream<Path> all = Files.walk(content.getValue(), FileVisitOption.FOLLOW_LINKS)) {
                    for (Path file : all.toList()) {
                        String name = Places.withSlashes(Path.of(content.getKey())
                                .resolve(content.getValue().relativize(file)));
                        zip.putNextEntry(new ZipEntry(Files.isDirectory(file) ? name + "/" : name));
                        if (!Files.isDirectory(file)) {
                            Files.copy(file, zip);
                        }
                    }
                }
            }
        }
    }
}
