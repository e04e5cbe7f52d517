package dev.loupe.cli.task;

import java.io.File;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A place is a path, or the URL of a cluster's file system or of a stream. Its parts have slashes between them. */
public final class Places {
    private static final Pattern URL = Pattern.compile("(?s)[A-Za-z][\\w+.-]+:/.*");
    private static final Pattern STREAM =
            Pattern.compile("(?si)((https?|rtsps?|rtmps?|rtp|udp|tcp|srt)://|camera:\\d).*");

    private Places() {}

    public static boolean isStream(String place) {
        return STREAM.matcher(place).matches();
    }

    /** Whether only a cluster's file system can read it. */
    public static boolean isRemote(String place) {
        return URL.matcher(place).matches() && !isStream(place);
    }

    /** The same from any working folder. */
    public static String absolute(String place) {
        if (place.startsWith("file:/")) {
            return absolute(place.replaceFirst("^file:(//[^/]*)?", ""));
        }
        if (isStream(place)) {
            return place;
        }
        return isRemote(place)
                ? place.replaceFirst("/+$", "")
                : withSlashes(Path.of(place).toAbsolutePath().normalize());
    }

    public static String withSlashes(Path path) {
        return path.toString().replace(File.separatorChar, '/');
    }

    /** For a name that is hashed: even a hash of a password could be guessed at. */
    public static String withoutPassword(String place) {
        return place.replaceFirst("://[^/]*@", "://");
    }

    public static String parentOf(String place) {
        return place.substring(0, place.lastIndexOf('/') + 1);
    }

    public static String nameOf(String place) {
        return place.substring(place.lastIndexOf('/') + 1);
    }
}
