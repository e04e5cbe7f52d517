package dev.loupe.cli.task;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files at some {@link Places}. */
public interface Storage {
    /** A file or folder in a listing; {@code modified} is in milliseconds. */
    record Entry(String name, boolean isFolder, long size, long modified) implements Serializable {

        private static final Pattern FOR_FOLDER = Pattern.compile(
                "(?i)((cam|rig|calib|sensor|imu|groundtruth)[\\w-]*|ost|K|times|poses)\\.(json|ya?ml|txt|bin|csv|tum)");
        private static final String FOR_VIDEO = "(?i)\\.(srt|gpx|nmea|g?csv)";

        /** Whether a run on a file beside it may read it unasked, as a calibration, a sensor's log or the truth. */
        public boolean accompanies(String input) {
            return !isFolder
                    && (FOR_FOLDER.matcher(name).matches()
                            || name.matches(Pattern.quote(input.replaceFirst("\\.[^.]*$", "")) + FOR_VIDEO));
        }
    }

    /** Null if there is no such file. */
    @Nullable
    String read(String file) throws IOException;

    /** By name; nothing if there is no such folder. */
    List<Entry> list(String folder) throws IOException;

    /** From or to a path on this machine; a remote place may be a folder. Makes the folders that are missing. */
    void copy(String from, String to) throws IOException;

    /** Nothing may be at the new place. */
    void rename(String from, String to) throws IOException;

    /** A file, or a folder with all in it, if it is there. */
    void delete(String place) throws IOException;

    /** A remote input is copied into a folder, with what accompanies it. Returns where it can be read. */
    default String fetch(String input, Path scratch) throws IOException {
        if (!Places.isRemote(input)) {
            return input;
        }
        String parent = Places.parentOf(input);
        // The folder's name is part of the recording's.
        Path folder = Files.createDirectories(
                scratch.resolve(Places.nameOf(parent.replaceFirst("/+$", "")).replace(':', '-')));
        String name = Places.nameOf(input);
        copy(input, folder.resolve(name).toString());
        for (Entry entry : list(parent)) {
            if (entry.accompanies(name)) {
                copy(parent + entry.name(), folder.resolve(entry.name()).toString());
            }
        }
        return folder.resolve(name).toString();
    }

    /** Uploads all that is in a folder of this machine. */
    default void uploadAll(Path folder, String place) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                copy(file.toString(), place + "/" + Places.withSlashes(folder.relativize(file)));
            }
        }
    }

    /** Replaces a file by a whole one of this machine. */
    default void replace(Path file, String place) throws IOException {
        String partial = TaskRunner.hiddenBeside(place) + UUID.randomUUID();
        copy(file.toString(), partial);
        delete(place);
        rename(partial, place);
    }
}
