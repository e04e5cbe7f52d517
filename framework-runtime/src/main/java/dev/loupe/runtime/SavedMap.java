package dev.loupe.runtime;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.internal.io.Cameras;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.MapData;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The content of a {@code map.loupe}, from {@link Loupe#readMap}. Immutable; any number of runs can start from it. */
public final class SavedMap {
    private final String name;
    private final MapData data;

    SavedMap(String name, MapData data) {
        this.name = name;
        this.data = data;
    }

    String name() {
        return name;
    }

    MapData data() {
        return data;
    }

    /** Options that a descriptor has gained since are not compared, so that the map goes on opening. */
    void requireDescriptorOf(Pipeline pipeline) {
        Map<String, String> wanted = pipeline.config().descriptor();
        if (!wanted.entrySet().containsAll(data.making().descriptor().entrySet())) {
            throw new InputException(
                    name + ": a map of the descriptor " + data.making().descriptor() + ", but the pipeline's is "
                            + wanted + "; leave out --pipeline to use the map's own");
        }
    }

    /** That of the last keyframe. */
    CameraModel camera(Cameras cameras) {
        if (data.keyframes().isEmpty()) {
            throw new InputException(name + ": the map has no keyframes");
        }
        return new KeyframeImages(Optional.of(data), Optional.empty(), cameras)
                .camera(data.keyframes().size() - 1)
                .orElseThrow(() -> new InputException(name + ": the map does not describe its camera"));
    }

    /** That of the run that made it. */
    public OptionalDouble cameraHeight() {
        return data.making().cameraHeight();
    }
}
