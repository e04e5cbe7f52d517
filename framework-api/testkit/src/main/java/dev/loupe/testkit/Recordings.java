package dev.loupe.testkit;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real recordings, which their licences keep outside the repository. */
public final class Recordings {
    private Recordings() {}

    /** A path below the property {@code loupe.data}. Without that folder the test is skipped, or in CI fails. */
    public static Path path(String name) {
        Path root = Path.of(System.getProperty("loupe.data", "../shared/data")).normalize();
        if (!Files.isDirectory(root)) {
            Prerequisites.lacking("the recordings are not in " + root, "CI");
        }
        return root.resolve(name);
    }
}
