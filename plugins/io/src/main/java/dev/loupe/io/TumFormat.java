package dev.loupe.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;

@Part(name = "tum", doc = "A TUM RGB-D sequence: a folder with an rgb.txt.")
final class TumFormat implements InputFormat {
    private static final String LIST = "rgb.txt";

    @Override
    public Fit fit(Path input) {
        return Files.isRegularFile(input.resolve(LIST)) ? Fit.EXACT : Fit.NONE;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        return FrameTimes.listed(input.resolve(LIST), input);
    }
}
