package dev.loupe.io;

import dev.loupe.api.input.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells from their names which video files belong to one recording. */
final class Chapters {
    private static final Pattern VIDEO = Pattern.compile("(?is)[^.].*\\.(mp4|mov|m4v|mkv|webm|avi|ts|m2?ts|mpe?g|3gp)");

    /** A GoPro counts the chapter first and the recording last. Its older models call the first chapter GOPR. */
    private static final Pattern GOPRO = Pattern.compile("(?i)G(?:OPR|[HXP](\\d\\d))(\\d{4})\\.mp4");

    private Chapters() {}

    private static boolean isVideo(Path file) {
        return VIDEO.matcher(ImageFiles.name(file)).matches() && Files.isRegularFile(file);
    }

    /** The same for all chapters of a recording. A dashcam's front and rear files differ in a letter. */
    private static String recording(Path file) {
        java.util.regex.Matcher goPro = GOPRO.matcher(ImageFiles.name(file));
        return goPro.matches() ? goPro.group(2) : ImageFiles.pattern(file);
    }

    /** Empty for a folder of frames; a picture or two, or one for each video, are not that. */
    static List<Path> in(Path folder, Consumer<String> warnings) {
        List<Path> videos = ImageFiles.list(folder, Chapters::isVideo);
        Set<String> stems = videos.stream().map(ImageFiles::stem).collect(Collectors.toSet());
        Predicate<Path> noThumbnail = image -> !stems.contains(ImageFiles.stem(image));
        if (videos.isEmpty()
                || ImageFiles.in(folder).stream().filter(noThumbnail).count() > 2) {
            return List.of();
        }
        Map<String, String> recordings = new LinkedHashMap<>();
        videos.forEach(video -> recordings.putIfAbsent(recording(video), ImageFiles.name(video)));
        if (recordings.size() > 1) {
            throw new InputException(folder + " holds " + recordings.size() + " recordings, which begin with "
                    + recordings.values().stream().limit(5).collect(Collectors.joining(", "))
                    + "; name the files of one, in order");
        }
        ImageFiles.warnOfOthers(folder, videos, "chapters", warnings);
        for (int i = 1; i < videos.size(); i++) {
            if (goProChapter(videos.get(i)) > goProChapter(videos.get(i - 1)) + 1) {
                warnings.accept(folder + ": a chapter is missing before " + ImageFiles.name(videos.get(i))
                        + ", so the times after it are too early");
            }
        }
        return videos;
    }

    private static int goProChapter(Path file) {
        java.util.regex.Matcher goPro = GOPRO.matcher(ImageFiles.name(file));
        return goPro.matches() && goPro.group(1) != null ? Integer.parseInt(goPro.group(1)) : 0;
    }

    /** The file, and those after it in its folder that are named alike. */
    static List<Path> from(Path file) {
        Path whole = file.toAbsolutePath();
        if (!isVideo(whole) || !Files.isReadable(whole.resolveSibling(""))) {
            return List.of();
        }
        Predicate<Path> alike = other -> recording(other).equals(recording(whole)) && isVideo(other);
        List<Path> all = ImageFiles.list(whole.resolveSibling(""), alike);
        return all.stream().dropWhile(other -> !other.equals(whole)).toList();
    }
}
