package dev.loupe.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A plain folder of images, or one image. */
@Part(name = "images", doc = "A folder of images in natural order, timed by its times.txt, by their names or by --fps.")
public final class ImageFolderFormat implements InputFormat {
    @Override
    public Fit fit(Path input) {
        if (ImageFiles.isImage(input)) {
            return Fit.EXACT;
        }
        return Files.isDirectory(input) ? Fit.GENERAL : Fit.NONE;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        Path whole = input.toAbsolutePath().normalize();
        List<Path> homes = whole.endsWith("images") ? List.of(input, whole.resolveSibling("")) : List.of(input);
        return open(input, input, homes, settings);
    }

    /** {@code origin} stands for the input in messages; {@code homes} are the folders that may hold its times.txt. */
    static ImageSequence open(Path origin, Path input, List<Path> homes, Settings settings) {
        List<String> warnings = new ArrayList<>();
        List<Path> files = Files.isDirectory(input) ? ImageFiles.framesIn(input, warnings::add) : List.of(input);
        double[] paced = IntStream.range(0, files.size())
                .mapToDouble(i -> i / settings.framesPerSecond())
                .toArray();
        double[] times = listedTimes(homes, files.size(), warnings::add)
                .or(() -> FrameTimes.ofNames(input, files, warnings::add))
                .orElse(paced);
        return new ImageSequence(origin, files, times, warnings, settings.acceptsSeveralCameras());
    }

    private static Optional<double[]> listedTimes(List<Path> homes, int images, Consumer<String> warnings) {
        for (Path home : homes) {
            Path file = home.resolve("times.txt");
            if (images > 0 && Files.isRegularFile(file)) {
                double[] times = FrameTimes.read(file, warnings);
                if (times.length != images) {
                    throw new InputException(file + " has " + times.length + " times for " + images
                            + " images; it needs one for each, or remove it to use --fps");
                }
                return Optional.of(times);
            }
        }
        return Optional.empty();
    }
}
