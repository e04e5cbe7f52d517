package dev.loupe.formats;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.InputException;
import dev.loupe.cameras.CamerasPlugin;
import dev.loupe.runtime.Loupe;
import dev.loupe.testkit.Mutations;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MutatedCalibrationsTest {
    private static final Loupe LOUPE = Loupe.open(List.of(), List.of(new FormatsPlugin(), new CamerasPlugin()));

    @TempDir
    private Path folder;

    static IntStream seeds() {
        return IntStream.range(0, 25);
    }

    /** Not a property, which could not be skipped where the files are absent. */
    @ParameterizedTest
    @MethodSource("seeds")
    void publishedCalibrationsGiveACameraOrAreExplained(int seed) throws IOException {
        try (Stream<Path> files = Files.list(Recordings.path("calibrations"))) {
            for (Path published : files.sorted().toList()) {
                String whole = Files.readString(published);
                // A Ladybug's first camera and the start of its tables.
                String text = published.toString().endsWith(".cal") ? whole.substring(0, 6000) : whole;
                Path file = Files.writeString(folder.resolve("mutated"), Mutations.of(text, seed));
                Mutations.parsesOrExplains(
                        file.toString(), () -> LOUPE.camera(LOUPE.readCalibration(file), 640, 480, notice -> {}));
            }
        }
    }

    @Test
    void aFileBeyondTheLimitIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("K.txt"), " ".repeat(16 << 20) + "1");
        assertThatThrownBy(() -> LOUPE.readCalibration(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("limit of 16 MB");
    }
}
