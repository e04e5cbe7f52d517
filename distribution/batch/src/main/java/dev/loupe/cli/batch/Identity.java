package dev.loupe.cli.batch;

import com.google.common.hash.Hashing;
import dev.loupe.api.input.InputFormat;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Storage;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names a task's folder by all that decides its result, so that a stale one is never taken. */
public final class Identity {
    private static final Pattern NAMES_FILE =
            Pattern.compile("(?s)--(?:camera|mask|gps|imu|speed|truth|map|plugins|models)=(.+?)(#[^/]*)?");
    private static final int MAX_STEM_LENGTH = 40;

    private final Storage storage;
    private final String settings;
    private final Map<String, List<Storage.Entry>> listings = new HashMap<>();

    /** {@code pipeline} is the resolved one. */
    public Identity(Storage storage, List<String> options, String pipeline) {
        this.storage = storage;
        List<String> all = new ArrayList<>(List.of(Loupe.version(), pipeline));
        options.forEach(option -> all.add(withStamp(option)));
        settings = hash(all);
    }

    private static String withStamp(String option) {
        java.util.regex.Matcher parts = NAMES_FILE.matcher(option);
        if (!parts.matches()) {
            return option;
        }
        java.io.File file = new java.io.File(parts.group(1));
        return option
                + (file.isDirectory()
                        ? new LocalStorage().list(file.getPath())
                        : List.of(file.length(), file.lastModified()));
    }

    public static String hash(Object... parts) {
        return hashOf(Arrays.toString(parts).getBytes(StandardCharsets.UTF_8));
    }

    public static String hashOf(byte[] bytes) {
        return Hashing.sha256().hashBytes(bytes).toString().substring(0, 12);
    }

    /** {@code more} is what else the task is given. */
    String folderOf(Piece piece, Object more) {
        String name = InputFormat.nameOf(piece.input());
        String words = (Places.nameOf(Places.parentOf(name).replaceFirst("/+$", "")) + "-"
                        + Places.nameOf(name).replaceFirst("\\.\\w{1,5}$", "") + "-" + piece.frames())
                .replaceAll("\\W+", "-");
        return (words.substring(Math.max(0, words.length() - MAX_STEM_LENGTH)) + "-").replaceAll("^-+|-(?=-)", "")
                + hash(settings, Places.withoutPassword(piece.input()), piece.frames(), stamps(piece.input()), more);
    }

    /** The sizes and times of an input's files, and of what lies beside it for a run to find. */
    private List<Storage.Entry> stamps(String input) {
        if (Places.isStream(input)) {
            return List.of();
        }
        String name = Places.nameOf(input);
        return listing(Places.parentOf(input)).stream()
                .filter(entry -> entry.name().equals(name) || entry.accompanies(name))
                .flatMap(entry -> entry.isFolder()
                        ? listing(input).stream().filter(inner -> !inner.isFolder())
                        : Stream.of(entry))
                .toList();
    }

    /** A folder that cannot be listed is the task's to complain of. */
    private List<Storage.Entry> listing(String folder) {
        return listings.computeIfAbsent(folder, unlisted -> {
            try {
                return storage.list(folder);
            } catch (IOException unreadable) {
                return List.of();
            }
        });
    }
}
