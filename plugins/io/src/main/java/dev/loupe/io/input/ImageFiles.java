package dev.loupe.io.input;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;

/** The images of a folder. */
final class ImageFiles {
    private static final Pattern IMAGE_NAME = Pattern.compile("(?i)[^.].*\\.(png|jpe?g|bmp|tiff?|p[bgpn]m|webp)");
    private static final Pattern DIGITS_OR_NOT = Pattern.compile("\\d+|\\D+");

    private ImageFiles() {}

    static boolean isImage(Path file) {
        return !Files.isDirectory(file)
                && IMAGE_NAME.matcher(String.valueOf(file.getFileName())).matches();
    }

    /** In natural order, with 2 before 10. Hidden and other files are left out. */
    static List<Path> in(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(ImageFiles::isImage)
                    .sorted((a, b) -> compareNames(
                            a.getFileName().toString(), b.getFileName().toString()))
                    .toList();
        } catch (IOException e) {
            throw InputException.of(folder, e);
        }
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
                    : left.group().compareTo(right.group());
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

    /** Decodes in Java's file API, not OpenCV's, which cannot open every path. */
    static Image read(Path file) {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            byte[] bytes = Files.readAllBytes(file);
            Mat grey = bytes.length == 0
                    ? mats.create()
                    : mats.own(Imgcodecs.imdecode(mats.own(new MatOfByte(bytes)), Imgcodecs.IMREAD_GRAYSCALE));
            if (grey.empty()) {
                throw new InputException(file + ": not an image that can be decoded");
            }
            return OpenCv.toImage(grey);
        } catch (org.opencv.core.CvException e) {
            throw new InputException(file + ": not an image that can be decoded", e);
        } catch (IOException e) {
            throw InputException.of(file, e);
        }
    }
}
