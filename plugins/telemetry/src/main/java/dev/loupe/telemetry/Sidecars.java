package dev.loupe.telemetry;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Files that lie beside an input. */
final class Sidecars {

    private Sidecars() {}

    /** The file with a video's name and another extension, in either case. */
    static Optional<Path> of(Path video, String extension) {
        String stem = String.valueOf(video.getFileName()).replaceFirst("\\.\\w+$", "");
        return Stream.of(extension.toUpperCase(Locale.ROOT), extension)
                .map(ending -> video.resolveSibling(stem + "." + ending))
                .filter(Files::isRegularFile)
                .findFirst();
    }
}
