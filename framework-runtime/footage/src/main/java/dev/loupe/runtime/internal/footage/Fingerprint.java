package dev.loupe.runtime.internal.footage;

import com.google.common.collect.MapMaker;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Tells footage from other footage by a sample of its bytes, wherever it lies and whatever it is called. */
public final class Fingerprint {
    private static final int SAMPLES = 32;
    private static final int SAMPLE_BYTES = 4096;

    /** By identity: footage that is tracked in several passes keeps its origin, and is walked only once. */
    private static final Map<Origin, String> KNOWN = new MapMaker().weakKeys().makeMap();

    private Fingerprint() {}

    /** Empty if the footage cannot be read. */
    public static String of(Origin origin) {
        return KNOWN.computeIfAbsent(origin, Fingerprint::compute);
    }

    private static String compute(Origin origin) {
        Hasher hash = Hashing.sha256()
                .newHasher()
                .putUnencodedChars(origin.topic().orElse(""))
                .putDouble(origin.framesPerSecond());
        try {
            for (String input : origin.inputs()) {
                List<Path> files = filesOf(Path.of(input));
                if (files.isEmpty()) {
                    return "";
                }
                int count = Math.min(SAMPLES, files.size());
                for (int n = 0; n < count; n++) {
                    sample(files.get((int) ((long) n * files.size() / count)), SAMPLES / count, hash);
                }
            }
            return hash.hash().toString().substring(0, 32);
        } catch (IOException | UncheckedIOException unreadable) {
            return "";
        }
    }

    /** Of a folder, the files of its commonest kind in its fullest subfolder: results may be written among them. */
    private static List<Path> filesOf(Path input) throws IOException {
        Map<Path, List<Path>> kinds = new TreeMap<>();
        try (Stream<Path> all = Files.walk(input, 4, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                kinds.computeIfAbsent(file.resolveSibling(MoreFiles.getFileExtension(file)), kind -> new ArrayList<>())
                        .add(file);
            }
        }
        return kinds.values().stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
    }

    private static void sample(Path file, int count, Hasher hash) throws IOException {
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            byte[] bytes = new byte[(int) Math.min(SAMPLE_BYTES, in.length())];
            hash.putLong(in.length());
            for (int n = 0; n < count; n++) {
                in.seek((in.length() - bytes.length) * (2L * n + 1) / (2L * count));
                in.readFully(bytes);
                hash.putBytes(bytes);
            }
        }
    }
}
