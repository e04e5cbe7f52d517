package dev.loupe.api.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads one kind of calibration file, recognised by its content. */
public interface CalibrationFormat {
    /**
     * The file's camera, or empty if the file is not of this kind.
     *
     * @throws InputException if it is of this kind but broken
     */
    Optional<Calibration> read(TextFile file);

    /** As {@link #read}, for a file that is not text. The format limits how much of it is read. */
    default Optional<Calibration> readBinary(Path file) {
        return Optional.empty();
    }

    /** Names under which such a file is found beside an input when the user names none. */
    default List<String> usualNames() {
        return List.of();
    }
}
