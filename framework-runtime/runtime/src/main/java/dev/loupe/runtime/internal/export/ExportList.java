package dev.loupe.runtime.internal.export;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Remembers an export's files in its folder, so that the next one removes those and no others. */
record ExportList(Path folder) {
    private static final String NAME = ".loupe-export.txt";

    /** The first line of a COLMAP model that an earlier version wrote without such a list. */
    private static final String UNLISTED_MODEL =
            "# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME, then a row of X Y POINT3D_ID";

    /** Splatting trainers keep the model's points here, and never look at them again. */
    private static final String CACHED_POINTS = "sparse/0/points3D.ply";

    /** Throws InputException if a picture of the user's would be lost. */
    void replace(List<String> names, OutputFolder staged) throws IOException {
        Set<String> earlier = earlier();
        Set<String> stale = new TreeSet<>(earlier);
        for (String name : names) {
            if (!stale.remove(name)
                    && name.matches("(?i)images/.*\\.(jpe?g|png)")
                    && Files.exists(folder.resolve(name))) {
                throw new InputException(folder.resolve(name)
                        + " is not from an earlier export, and would be replaced; choose another --out");
            }
        }
        if (!earlier.isEmpty() && !names.contains(CACHED_POINTS)) {
            stale.add(CACHED_POINTS);
        }
        Path root = folder.toRealPath();
        for (String name : stale) {
            // The list is only a file, and may lead anywhere.
            if (Files.isRegularFile(folder.resolve(name))
                    && folder.resolve(name).toRealPath().startsWith(root)) {
                staged.remove(name);
            }
        }
        staged.writeText(NAME, out -> out.write(String.join("\n", names) + "\n"));
    }

    private Set<String> earlier() throws IOException {
        Set<String> names = new TreeSet<>();
        if (Files.isRegularFile(folder.resolve(NAME))) {
            names.addAll(Files.readAllLines(folder.resolve(NAME)));
        } else if (Files.isRegularFile(folder.resolve("images.txt"))) {
            List<String> rows = Files.readAllLines(folder.resolve("images.txt"), StandardCharsets.ISO_8859_1);
            if (rows.indexOf(UNLISTED_MODEL) == 0) {
                rows.stream()
                        .filter(row -> row.endsWith(".jpg"))
                        .forEach(row -> names.add("images/" + row.substring(row.lastIndexOf(' ') + 1)));
                Stream.of("cameras.txt", "images.txt", "points3D.txt")
                        .forEach(file -> names.addAll(List.of(file, "sparse/0/" + file)));
            }
        }
        return names;
    }
}
