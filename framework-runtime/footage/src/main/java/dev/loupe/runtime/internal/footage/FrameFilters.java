package dev.loupe.runtime.internal.footage;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Passes the frames of one camera through the installed filters. */
record FrameFilters(Catalog catalog, CameraModel camera) implements FrameFilter.Context {
    @Override
    public int reduction() {
        return camera instanceof CalibratedCamera known ? known.origin().reductionFactor() : 1;
    }

    FrameSource apply(FrameSource frames, boolean autoMask, Consumer<String> notices) {
        List<PartType> filters = new ArrayList<>(catalog.parts(ExtensionPoint.FRAME_FILTER));
        filters.removeIf(part -> part.offers(Capability.AUTO_MASK));
        if (autoMask) {
            catalog.chosen(part -> part.point() == ExtensionPoint.FRAME_FILTER && part.offers(Capability.AUTO_MASK))
                    .ifPresentOrElse(
                            filters::add, () -> notices.accept("no installed plugin " + Capability.AUTO_MASK.phrase()));
        }
        FrameSource filtered = frames;
        for (PartType type : filters) {
            FrameFilter filter = Standalone.create(FrameFilter.class, type, catalog);
            FrameSource before = filtered;
            filtered = new Blame(List.of(type)).during("while opening the footage", () -> filter.filter(before, this));
            if (filtered.width() != frames.width() || filtered.height() != frames.height()) {
                throw Blame.failure(
                        type, "while opening the footage", new IllegalStateException("it changed the frames' size"));
            }
        }
        return filtered;
    }
}
