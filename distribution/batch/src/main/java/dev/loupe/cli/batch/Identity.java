package dev.loupe.cli.batch;

import com.google.common.hash.Hashing;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.Software;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names a task's folder by all that decides its result, so that a stale one is never taken. */
public final class Identity {
    private static final Pattern NAMES_FILE =
            Pattern.compile("(?s)--(?:camera|mask|gps|imu|speed|sensor|truth|map|models)=(.+?)(#[^/]*)?");
    private static final int MAX_STEM_LENGTH = 40;

    /** An option's file, whose path a resolved pipeline has made absolute. */
    private static final Pattern PATH_IN_PIPELINE = Pattern.compile(": \"((?:/|[A-Za-z]:)[^\"]+)\"");

    /** Deep enough for EuRoC's {@code mav0/cam0/data}. */
    private static final int MAX_FOLDER_DEPTH = 3;

    /** A folder with one of these holds results, which may well be written inside an input's folder. */
    private static final Set<String> OF_RESULTS = Set.of("runs", "map.loupe", "summary.json", "bench.csv");

    private final Storage storage;
    private final String settings;
    private final Map<String, List<Storage.Entry>> listings = new HashMap<>();

    /** {@code pipeline} is the resolved one. */
    public Identity(Storage storage, List<String> options, String pipeline, Software software) {
        this.storage = storage;
        List<String> all = new ArrayList<>(List.of(software.toString(), pipeline));
        PATH_IN_PIPELINE.matcher(pipeline).results().forEach(path -> all.add(stampOf(path.group(1))));
        options.forEach(option -> all.add(withStamp(option)));
        settings = hash(all);
    }

    private static String withStamp(String option) {
        java.util.regex.Matcher parts = NAMES_FILE.matcher(option);
        return parts.matches() ? option + stampOf(parts.group(1)) : option;
    }

    private static String stampOf(String path) {
        java.io.File file = new java.io.File(path);
        return (file.isDirectory() ? new LocalStorage().list(path) : List.of(file.length(), file.lastModified()))
                .toString();
    }

    public static String hash(Object... parts) {
        return Hashing.sha256()
                .hashString(Arrays.toString(parts), StandardCharsets.UTF_8)
                .toString()
                .substring(0, 12);
    }

    /** Of a task on an input, which is named as the user gave it. {@code more} is what else the task is given. */
    public String of(String input, Object... more) {
        return hash(settings, Places.withoutPassword(input), stamps(Places.absolute(input)), List.of(more));
    }

    /** {@code more} is what else the task is given. */
    String folderOf(Piece piece, Object more) {
        String name = InputFormat.nameOf(piece.input());
        String words = (Places.nameOf(Places.parentOf(name).replaceFirst("/+$", "")) + "-"
                        + Places.nameOf(name).replaceFirst("\\.\\w{1,5}$", "") + "-" + piece.frames())
                .replaceAll("\\W+", "-");
        return (words.substring(Math.max(0, words.length() - MAX_STEM_LENGTH)) + "-").replaceAll("^-+|-(?=-)", "")
                + of(piece.input(), piece.frames(), more);
    }

    /** The sizes and times of an input's files, and of what lies beside it for a run to find. */
    private List<Storage.Entry> stamps(String input) {
        if (Places.isStream(input)) {
            return List.of();
        }
        String name = Places.nameOf(input);
        return listing(Places.parentOf(input)).stream()
                .filter(entry -> entry.name().equals(name) || entry.accompanies(name))
                .flatMap(entry -> entry.isFolder() ? filesIn(input, 0) : Stream.of(entry))
                .toList();
    }

    private Stream<Storage.Entry> filesIn(String folder, int depth) {
        List<Storage.Entry> entries = listing(folder);
        if (depth > MAX_FOLDER_DEPTH
                || (depth > 0 && entries.stream().anyMatch(entry -> OF_RESULTS.contains(entry.name())))) {
            return Stream.empty();
        }
        return entries.stream()
                .filter(entry -> !entry.name().startsWith("."))
                .flatMap(
                        entry -> entry.isFolder() ? filesIn(folder + "/" + entry.name(), depth + 1) : Stream.of(entry));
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
