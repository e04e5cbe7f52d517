package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FrameSource;
import dev.loupe.runtime.internal.camera.Crop;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Where footage can be opened again: its chapters' absolute paths, the rate of untimed images, and a bag's topic.
 *
 * @param crops the parts of its frames that were used, one below the other; none if they were used whole
 */
public record Origin(List<String> inputs, double framesPerSecond, Optional<String> topic, List<Crop> crops) {
    public Origin(List<String> inputs, double framesPerSecond, Optional<String> topic) {
        this(inputs, framesPerSecond, topic, List.of());
    }

    /** The frames as they were used, but at their full size. */
    public FrameSource open(Inputs formats) {
        Inputs.Settings settings = Inputs.Settings.of(framesPerSecond, true, topic);
        IntFunction<FrameSource> opener = stream -> formats.open(inputs, settings.ofStream(stream), notice -> {});
        return crops.isEmpty() ? opener.apply(0) : CroppedSource.open(opener, crops);
    }
}
