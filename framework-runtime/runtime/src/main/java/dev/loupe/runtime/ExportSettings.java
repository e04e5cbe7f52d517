package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.export.ImageSelection;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Which pictures an export takes. Immutable. */
public final class ExportSettings {
    private final OptionalInt images;
    private final List<String> footage;

    private ExportSettings(OptionalInt images, List<String> footage) {
        this.images = images;
        this.footage = footage;
    }

    /** As many frames as there are keyframes, from the footage where it was when the map was made. */
    public static ExportSettings defaults() {
        return new ExportSettings(OptionalInt.empty(), List.of());
    }

    public ExportSettings withImages(int count) {
        if (count < 2) {
            throw new InputException("--images must be 2 or more, not " + count);
        }
        return new ExportSettings(OptionalInt.of(count), footage);
    }

    /** Where the chapters of the map's last recording are now. */
    public ExportSettings withFootage(List<String> chapters) {
        return new ExportSettings(images, List.copyOf(chapters));
    }

    ImageSelection selection(Cameras cameras, Consumer<String> notices) {
        return new ImageSelection(cameras, images, footage, notices);
    }
}
