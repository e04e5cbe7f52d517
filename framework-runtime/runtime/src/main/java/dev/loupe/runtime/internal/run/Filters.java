package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameFilter;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.footage.FrameFilters;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pipeline's frame filters in one pass over the footage, with the poses that they may ask for. */
final class Filters implements AutoCloseable {
    private static final int REMEMBERED_FRAMES = 100;

    private final List<PartConfig> configs;
    private final List<FrameFilter> filters;
    private final CameraModel camera;
    private final FrameLog frameLog;
    private final Deque<Frame> pushed = new ArrayDeque<>();
    private volatile Map<Integer, Pose> poses = Map.of();
    private @Nullable FrameSource filtered;

    Filters(RunState state) {
        configs = state.setup().pipeline().lists().get(ExtensionPoint.FRAME_FILTER);
        filters = state.list(FrameFilter.class);
        camera = state.setup().camera();
        frameLog = state.frameLog();
    }

    static boolean placeAutoMask(PipelineConfig pipeline) {
        return pipeline.lists().get(ExtensionPoint.FRAME_FILTER).stream()
                .anyMatch(filter -> filter.type().offers(Capability.AUTO_MASK));
    }

    boolean readPoses() {
        return filters.stream().anyMatch(FrameFilter::readsPoses);
    }

    /** The source itself stays open. */
    FrameSource over(FrameSource source) {
        if (filters.isEmpty()) {
            return source;
        }
        FrameSource frames = new FilteredSource(source) {
            @Override
            public void close() {}
        };
        for (int n = 0; n < filters.size(); n++) {
            // Whether the others' frames have been tracked yet is a matter of timing.
            boolean informed = filters.get(n).readsPoses();
            frames = new FrameFilters(camera, frame -> Optional.ofNullable(informed ? poses.get(frame) : null))
                    .apply(configs.get(n).type(), filters.get(n), frames);
        }
        filtered = frames;
        return frames;
    }

    /** For a program that pushes its frames, which a filter sees as a live source. */
    Frame of(Frame frame) {
        if (filters.isEmpty()) {
            return frame;
        }
        pushed.add(frame);
        return (filtered == null ? over(new Pushed()) : filtered).next().orElseThrow();
    }

    private final class Pushed implements FrameSource {
        @Override
        public int width() {
            return camera.width();
        }

        @Override
        public int height() {
            return camera.height();
        }

        @Override
        public OptionalInt frameCount() {
            return OptionalInt.empty();
        }

        @Override
        public Optional<Frame> next() {
            if (pushed.isEmpty()) {
                throw new IllegalStateException("a filter cannot read ahead of frames that a program pushes");
            }
            return Optional.of(pushed.remove());
        }

        @Override
        public boolean isLive() {
            return true;
        }

        @Override
        public void close() {
            pushed.clear();
        }
    }

    /** After a frame. The poses are copied, since in real time the filters run beside the frame loop. */
    void update(int latest) {
        if (readPoses()) {
            Map<Integer, Pose> known = new HashMap<>();
            IntStream.rangeClosed(Math.max(0, latest + 1 - REMEMBERED_FRAMES), latest)
                    .forEach(frame -> frameLog.currentPoseOf(frame).ifPresent(pose -> known.put(frame, pose)));
            poses = known;
        }
    }

    @Override
    public void close() {
        if (filtered != null) {
            filtered.close();
            filtered = null;
        }
    }
}
