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
        return open(
                input,
                input,
                whole.endsWith("images") ? List.of(input, whole.resolveSibling("")) : List.of(input),
                settings);
    }

    /** {@code origin} stands for the input in messages, and {@code homes} are the folders that may hold its times.txt. */
    static ImageSequence open(Path origin, Path input, List<Path> homes, Settings settings) {
        List<String> warnings = new ArrayList<>();
        List<Path> files = Files.isDirectory(input) ? ImageFiles.framesIn(input, warnings::add) : List.of(input);
        Optional<double[]> times = listedTimes(homes, files.size(), warnings::add)
                .or(() -> FrameTimes.ofNames(input, files, warnings::add));
        return new ImageSequence(
                        origin,
                        IntStream.range(0, files.size())
                                .mapToObj(i -> new ImageSequence.Entry(
                                        files.get(i),
                                        times.map(known -> known[i]).orElse(i / settings.framesPerSecond())))
                                .toList(),
                        warnings)
                .takingAnySize(settings.acceptsSeveralCameras());
    }

    private static Optional<double[]> listedTimes(List<Path> homes, int images, Consumer<String> warnings) {
        return homes.stream()
                .map(home -> home.resolve("times.txt"))
                .filter(file -> images > 0 && Files.isRegularFile(file))
                .findFirst()
                .map(file -> {
                    double[] times = FrameTimes.read(file, warnings);
                    if (times.length != images) {
                        throw new InputException(file + " has " + times.length + " times for " + images
                                + " images; it needs one for each, or remove it to use --fps");
                    }
                    return times;
                });
    }
}
