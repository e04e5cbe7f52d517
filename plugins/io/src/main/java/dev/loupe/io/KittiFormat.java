package dev.loupe.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

@Part(name = "kitti", doc = "A KITTI odometry sequence: its folder, or one of its image_N folders, with times.txt.")
final class KittiFormat implements InputFormat {
    private static final List<String> CAMERAS = List.of("image_0", "image_2", "image_1", "image_3");

    @Override
    public Fit fit(Path input) {
        return imageFolder(input).isPresent() ? Fit.EXACT : Fit.NONE;
    }

    private static Optional<Path> imageFolder(Path input) {
        Path whole = input.toAbsolutePath().normalize();
        return Stream.concat(
                        Stream.of(whole).filter(path -> CAMERAS.stream().anyMatch(path::endsWith)),
                        CAMERAS.stream().map(input::resolve))
                .filter(Files::isDirectory)
                .findFirst();
    }

    /** An image's name is its row of times.txt, so a missing image shifts no time. */
    @Override
    public FrameSource open(Path input, Settings settings) {
        Path folder = imageFolder(input).orElseThrow();
        Path timesFile = folder.resolveSibling("times.txt");
        if (!Files.exists(timesFile)) {
            return new ImageFolderFormat().open(folder, settings);
        }
        List<String> warnings = new ArrayList<>();
        double[] times = FrameTimes.read(timesFile, warnings::add);
        Path[] files = new Path[times.length];
        Arrays.setAll(files, i -> folder.resolve(String.format(Locale.ROOT, "%06d.png", i)));
        for (Path image : ImageFiles.framesIn(folder, warnings::add)) {
            String number = ImageFiles.stem(image);
            if (!number.matches("\\d{1,9}") || Integer.parseInt(number) >= times.length) {
                throw new InputException(
                        timesFile + " has " + times.length + " times, and none for " + image.getFileName());
            }
            files[Integer.parseInt(number)] = image;
        }
        return new ImageSequence(timesFile, List.of(files), times, warnings, false);
    }
}
