package dev.loupe.g2o;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Loads the JNI library from this plugin's jar, once for each class loader, on first use. */
final class NativeLibrary {
    private static final String REMEDY =
            ". On Debian 13 or Ubuntu 24.04, run 'sudo apt-get install libg2o-dev g++' and build again;"
                    + " elsewhere, put plugins/optimizer-g2o/with-g2o before the command";
    private static final Optional<String> PROBLEM = load();

    private NativeLibrary() {}

    static Optional<String> problem() {
        return PROBLEM;
    }

    /** A library file belongs to one class loader, so each runtime in a JVM loads a copy of its own. */
    private static Optional<String> load() {
        try (InputStream library = NativeLibrary.class.getResourceAsStream("libloupe_g2o.so")) {
            if (library == null) {
                return Optional.of("g2o was not installed when Loupe was built" + REMEDY);
            }
            Path copy = Files.createTempFile("libloupe_g2o", ".so");
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    library.transferTo(out);
                }
                System.load(copy.toAbsolutePath().toString());
            } finally {
                Files.delete(copy);
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(
                    "its library cannot be unpacked into " + System.getProperty("java.io.tmpdir") + ": " + e);
        } catch (UnsatisfiedLinkError e) {
            return Optional.of("g2o does not load here ("
                    + String.valueOf(e.getMessage()).replaceAll("[^:]*libloupe_g2o\\d+\\.so: ", "") + ")" + REMEDY);
        }
    }
}
