package dev.loupe.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A recording in the layout of EuRoC, which TUM-VI shares. */
@Part(name = "euroc", doc = "A EuRoC recording: the folder that holds mav0, mav0 itself, or one camera's folder.")
public final class EurocFormat implements InputFormat {
    @Override
    public Fit fit(Path input) {
        return cameraFolder(input).isPresent() ? Fit.EXACT : Fit.NONE;
    }

    private static Optional<Path> cameraFolder(Path input) {
        return Stream.of("", "cam0", "mav0/cam0")
                .map(input::resolve)
                .filter(folder ->
                        Files.isRegularFile(folder.resolve("data.csv")) && Files.isDirectory(folder.resolve("data")))
                .findFirst();
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        Path folder = cameraFolder(input).orElseThrow();
        return FrameTimes.listed(folder.resolve("data.csv"), folder.resolve("data"));
    }
}
