package dev.loupe.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Any single file is offered to FFmpeg, as are streams and cameras. */
@Part(name = "video", doc = "A video file, a stream's URL or a camera, decoded by FFmpeg.")
public final class VideoFormat implements InputFormat {
    @Override
    public Fit fit(Path input) {
        return Files.isRegularFile(input) ? Fit.GENERAL : Fit.NONE;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        return open(VideoAddress.of(input), Optional.of(input), settings, Map.of());
    }

    @Override
    public Optional<FrameSource> openLive(String address, Settings settings) {
        return VideoAddress.live(address).map(live -> open(live, Optional.empty(), settings, System.getenv()));
    }

    @Override
    public List<Path> chapters(Path input, Consumer<String> warnings) {
        return Files.isDirectory(input) ? Chapters.in(input, warnings) : Chapters.from(input);
    }

    static FrameSource open(
            VideoAddress address, Optional<Path> file, Settings settings, Map<String, String> environment) {
        VideoDecoder decoder = new VideoDecoder(address, new Demuxer(address, settings.insecure(), environment));
        try {
            decoder.open(settings.threads(), settings.stream());
            return new VideoSource(address.name(), file, decoder, settings);
        } catch (RuntimeException e) {
            decoder.close();
            throw e;
        }
    }
}
