package dev.loupe.runtime.internal.footage;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Passes the frames of one camera through filters.
 *
 * @param poses of the frames that have been tracked
 */
public record FrameFilters(CameraModel camera, IntFunction<Optional<Pose>> poses) implements FrameFilter.Context {
    /** Footage as it is opened, which remembers what it was before the automatic mask. */
    private static final class AutoMasked extends FilteredSource {
        private @Nullable FrameSource unmasked;

        AutoMasked(FrameSource masked, FrameSource unmasked) {
            super(masked);
            this.unmasked = unmasked;
        }

        /** The mask reads ahead, so from now on there is no way past it. */
        @Override
        public Optional<Frame> next() {
            unmasked = null;
            return super.next();
        }
    }

    static FrameSource autoMasked(FrameSource frames, CameraModel camera, Catalog catalog, Consumer<String> notices) {
        Optional<PartType> type = catalog.chosen(
                part -> part.point() == ExtensionPoint.FRAME_FILTER && part.offers(Capability.AUTO_MASK));
        if (type.isEmpty()) {
            notices.accept("no installed plugin " + Capability.AUTO_MASK.phrase());
            return frames;
        }
        FrameFilter filter = Standalone.create(FrameFilter.class, type.get(), catalog);
        return new AutoMasked(
                new FrameFilters(camera, frame -> Optional.empty()).apply(type.get(), filter, frames), frames);
    }

    /** For a pipeline that places the automatic mask among its own filters. */
    public static FrameSource withoutAutoMask(FrameSource frames) {
        if (frames instanceof Replay.Reopenable file) {
            return file.map(FrameFilters::withoutAutoMask);
        }
        return frames instanceof AutoMasked masked && masked.unmasked != null ? masked.unmasked : frames;
    }

    @Override
    public int reduction() {
        return camera instanceof CalibratedCamera known ? known.origin().reductionFactor() : 1;
    }

    @Override
    public Optional<Pose> pose(int frame) {
        return poses.apply(frame);
    }

    public FrameSource apply(PartType type, FrameFilter filter, FrameSource frames) {
        String opening = "while opening the footage";
        FrameSource filtered = new Blame(List.of(type)).during(opening, () -> filter.filter(frames, this));
        if (filtered.width() != frames.width() || filtered.height() != frames.height()) {
            throw resized(type, opening);
        }
        return new FilteredSource(filtered) {
            @Override
            public Optional<Frame> next() {
                Optional<Frame> next = super.next();
                if (next.isPresent()
                        && !(fits(next.get().image())
                                && next.get().mask().stream().allMatch(this::fits))) {
                    throw resized(type, "at frame " + next.get().index());
                }
                return next;
            }

            private boolean fits(Image image) {
                return image.width() == width() && image.height() == height();
            }
        };
    }

    private static PartException resized(PartType type, String when) {
        return Blame.failure(type, when, new IllegalStateException("it changed the frames' size"));
    }
}
