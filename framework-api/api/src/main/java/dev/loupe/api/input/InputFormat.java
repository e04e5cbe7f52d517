package dev.loupe.api.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Opens one kind of input, such as videos or a dataset's folder layout. */
public interface InputFormat {
    /** How well a format recognises an input; the best one opens it. */
    enum Fit {
        /** Not this format. */
        NONE,
        /** A general kind, such as any folder of images. */
        GENERAL,
        /** A particular layout. */
        EXACT
    }

    /** What the user said about an input. Implemented by the runtime; it may gain methods. */
    interface Settings {
        /** The frame rate for images that have no times. */
        double framesPerSecond();

        /**
         * Whether pictures of other sizes are wanted too, each fitted into the first one's size and named in the
         * {@link FrameSource#cameraTags}.
         */
        default boolean acceptsSeveralCameras() {
            return false;
        }

        /** Whether a server's certificate is taken on trust. */
        default boolean insecure() {
            return false;
        }

        /** The topic that the user has chosen, for a format that {@link InputFormat#hasTopics has topics}. */
        default Optional<String> topic() {
            return Optional.empty();
        }

        /** Which of the input's {@link FrameSource#streamCount streams} to read. */
        default int stream() {
            return 0;
        }

        /** The most threads that decoding may use. */
        default int threads() {
            return Runtime.getRuntime().availableProcessors();
        }
    }

    /** Judges an existing file or folder by a quick look. */
    Fit fit(Path input);

    /**
     * Opens an input that fits.
     *
     * @throws InputException if it is broken or has no frames
     */
    FrameSource open(Path input, Settings settings);

    /**
     * Opens a stream's URL or a camera, or returns empty if the address is not of this kind.
     *
     * @throws InputException if it is, but cannot be opened
     */
    default Optional<FrameSource> openLive(String address, Settings settings) {
        return Optional.empty();
    }

    /**
     * The files of a recording that is split in chapters, in order: those that a folder stands for, or a file and
     * those that may follow it. Empty for any other input.
     *
     * @throws InputException if a folder holds several recordings
     */
    default List<Path> chapters(Path input, Consumer<String> warnings) {
        return List.of();
    }

    /** Whether {@link Settings#topic} may choose one of an input's cameras. Other formats are refused a topic. */
    default boolean hasTopics() {
        return false;
    }

    /** An input as it may be shown or stored: a URL loses its user, password and query. */
    static String nameOf(String input) {
        return input.contains("://")
                ? input.replaceFirst("(?s)//[^?]*@|//[^/:]*:.*@", "//")
                        .replaceFirst("(?s)\\?.*", "")
                        .replaceAll("(?i)\\b(\\w*(?:pass\\w*|pwd|token))=[^&/]*", "$1=")
                : input;
    }
}
