package dev.loupe.io;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The images of a folder. */
final class ImageFiles {
    private static final Pattern IMAGE_NAME =
            Pattern.compile("(?is)[^.].*\\.(png|jpe?g|bmp|tiff?|p[bgpn]m|webp|hei[cf]|hif)");

    /** What describes a recording, and what a run writes. */
    private static final Pattern NOTES =
            Pattern.compile("(?is)\\..*|.*\\.(txt|json|ya?ml|xml|csv|tum|kitti|md|cal)|thumbs.db|desktop.ini");

    private static final Pattern DIGITS_OR_NOT = Pattern.compile("\\d+|\\D+");
    private static final Pattern NO_PICTURE = Pattern.compile("depth|mask|disp|label|seg");

    private ImageFiles() {}

    static boolean isImage(Path file) {
        return !Files.isDirectory(file) && IMAGE_NAME.matcher(name(file)).matches();
    }

    /** In natural order, with 2 before 10. Hidden and other files are left out. */
    static List<Path> in(Path folder) {
        return list(folder, ImageFiles::isImage);
    }

    static List<Path> list(Path folder, Predicate<Path> wanted) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(wanted)
                    .sorted((a, b) -> compareNames(name(a), name(b)))
                    .toList();
        } catch (IOException e) {
            throw InputException.of(folder, e);
        }
    }

    /** One camera's frames: without the odd unnumbered picture among numbered ones, and without depth images. */
    static List<Path> framesIn(Path folder, Consumer<String> warnings) {
        List<Path> all = in(folder);
        warnOfOthers(folder, all, "images that can be read", warnings);
        Map<String, List<Path>> series = all.stream()
                .filter(file -> !number(file).isEmpty())
                .collect(Collectors.groupingBy(ImageFiles::pattern, TreeMap::new, Collectors.toList()));
        if (sharesNumbers(series)) {
            series.keySet().removeIf(NO_PICTURE.asPredicate());
            if (series.isEmpty() || sharesNumbers(series)) {
                throw new InputException(folder + " holds several series of images with the same numbers"
                        + series.keySet().stream().collect(Collectors.joining(", ", " (", ")"))
                        + "; put each in a folder of its own");
            }
        }
        List<Path> kept =
                all.stream().filter(file -> series.containsKey(pattern(file))).toList();
        if (kept.size() < 2 || kept.size() == all.size() || 3 * kept.size() < all.size()) {
            return all;
        }
        List<Path> odd =
                all.stream().filter(file -> !series.containsKey(pattern(file))).toList();
        warnings.accept(folder + ": left out " + odd.size() + " that are not named like the frames, such as "
                + name(odd.get(0)));
        return kept;
    }

    /** Counts the files that are not {@code taken}, apart from hidden ones and text such as times and calibrations. */
    static void warnOfOthers(Path folder, List<Path> taken, String kind, Consumer<String> warnings) {
        Set<Path> known = new HashSet<>(taken);
        Predicate<Path> harmless =
                file -> Files.isDirectory(file) || NOTES.matcher(name(file)).matches();
        List<Path> others = list(folder, file -> !known.contains(file) && !harmless.test(file));
        if (!others.isEmpty()) {
            warnings.accept(folder + ": left out " + others.size() + (others.size() == 1 ? " file" : " files")
                    + " that " + (others.size() == 1 ? "is" : "are") + " not among the " + kind + ", such as "
                    + name(others.get(0)));
        }
    }

    private static boolean sharesNumbers(Map<String, List<Path>> series) {
        List<Path> files = series.values().stream().flatMap(List::stream).toList();
        long distinct = files.stream().map(ImageFiles::number).distinct().count();
        return series.size() > 1 && distinct <= 0.6 * files.size();
    }

    static String pattern(Path file) {
        return name(file).toLowerCase(Locale.ROOT).replaceAll("\\d+", "N");
    }

    private static String number(Path file) {
        return name(file).replaceAll("\\D", "");
    }

    static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    static String stem(Path file) {
        return name(file).replaceFirst("\\.\\w+$", "");
    }

    private static int compareNames(String a, String b) {
        java.util.regex.Matcher left = DIGITS_OR_NOT.matcher(a);
        java.util.regex.Matcher right = DIGITS_OR_NOT.matcher(b);
        boolean fraction = false;
        while (left.find() && right.find()) {
            // After a number's point, as in 12.5 and 12.25, digits compare as text.
            boolean numbers = !fraction && isDigits(left.group()) && isDigits(right.group());
            int order = numbers
                    ? new BigInteger(left.group()).compareTo(new BigInteger(right.group()))
                    : left.group().compareToIgnoreCase(right.group());
            if (order != 0) {
                return order;
            }
            fraction = left.start() > 0 && left.group().equals(".");
        }
        return a.compareTo(b);
    }

    private static boolean isDigits(String text) {
        return text.charAt(0) >= '0' && text.charAt(0) <= '9';
    }
}
