package dev.loupe.api.telemetry;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Reads one kind of telemetry. Every reader is shown every input and file, so it must pass over those that are not its
 * own. Times are on the frames' clock, or in seconds since 1970, or on a clock that the user must relate to the
 * frames'; the runtime tells which.
 */
public interface TelemetryReader {
    /** The limit on a text file of telemetry, for {@link TextFile#read}. */
    int MAX_MEGABYTES = 256;

    /** What a reader may ask. Implemented by the runtime; it may gain methods. */
    interface Context {
        /** Tells the user of a fault that did not stop the reading. */
        void warn(String warning);

        /** The time of the frame that has this {@link FrameSource#fileName}.  */
        OptionalDouble timeOfImage(String fileName);
    }

    /**
     * What is in or beside an input's file or folder; empty if there is nothing of this kind.
     *
     * @throws InputException if it is there but broken
     */
    default List<SensorLog> find(Path input, Context context) {
        return List.of();
    }

    /**
     * What is in a text file that the user has named; empty if the file is not of this kind.
     *
     * @throws InputException if it is of this kind but broken
     */
    default List<SensorLog> read(TextFile file, Context context) {
        return List.of();
    }
}
