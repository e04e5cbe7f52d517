package dev.loupe.io.input;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A plain folder of images, or one image. */
@Part(name = "images", doc = "A folder of images, in natural order, at the rate that --fps gives.")
public final class ImageFolderFormat implements InputFormat {
    public ImageFolderFormat() {}

    @Override
    public Fit fit(Path input) {
        if (ImageFiles.isImage(input)) {
            return Fit.EXACT;
        }
        return Files.isDirectory(input) ? Fit.GENERAL : Fit.NONE;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        return new ImageSequence(
                input,
                Files.isDirectory(input) ? ImageFiles.in(input) : List.of(input),
                index -> index / settings.framesPerSecond());
    }
}
