package dev.loupe.io.input;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any single file is offered to FFmpeg. */
@Part(name = "video", doc = "A video file, decoded by FFmpeg.")
public final class VideoFormat implements InputFormat {
    public VideoFormat() {}

    @Override
    public Fit fit(Path input) {
        return Files.isRegularFile(input) ? Fit.GENERAL : Fit.NONE;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        VideoDecoder decoder = new VideoDecoder(input);
        try {
            decoder.open();
            return new VideoSource(input, decoder, settings);
        } catch (RuntimeException e) {
            decoder.close();
            throw e;
        }
    }
}
