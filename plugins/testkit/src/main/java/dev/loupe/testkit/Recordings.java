package dev.loupe.testkit;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Real recordings, which their licences keep outside the repository. */
public final class Recordings {
    private Recordings() {}

    /** A path below the folder that the property {@code loupe.data} names. Without it the test is skipped, or in CI fails. */
    public static Path path(String name) {
        Path root = Path.of(System.getProperty("loupe.data", "../shared/data")).normalize();
        if (!Files.isDirectory(root)) {
            String message = "the recordings are not in " + root;
            if (Boolean.parseBoolean(System.getenv("CI"))) {
                throw new AssertionError(message + ", and CI must run the tests on them");
            }
            System.err.println("SKIPPED: " + message);
            Assumptions.abort(message);
        }
        return root.resolve(name);
    }
}
