package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.Software;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** What the build has recorded of this Loupe. */
public final class Build {
    private Build() {}

    public static String version() {
        return read("version.txt").orElseThrow();
    }

    public static Software software(Catalog catalog) {
        return new Software(
                version(),
                read("commit.txt")
                        .filter(text -> text.matches("\\p{XDigit}+(-dirty)?"))
                        .orElse("unknown"),
                catalog.loaded());
    }

    private static Optional<String> read(String name) {
        try (InputStream in = Build.class.getResourceAsStream("/dev/loupe/runtime/" + name)) {
            return in == null
                    ? Optional.empty()
                    : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8).strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
