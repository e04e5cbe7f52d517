package dev.loupe.cli;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.Tracker;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** Runs a loop detector on pictures alone: each becomes a keyframe, and its best candidate a warning. */
public final class PlacesPlugin implements LoupePlugin {
    /** The latest pictures show the same place without being a revisit. */
    private static final int RECENT = 15;

    @Override
    public List<Class<?>> parts() {
        return List.of(EveryFrame.class, Reporter.class);
    }

    @Part(name = "every-frame", doc = "")
    static final class EveryFrame implements Tracker {
        private final Function<Frame, Step> prepare;

        @Inject
        EveryFrame(Detector detector, Descriptor descriptor, MapStore store, CameraModel camera) {
            prepare = frame -> {
                Features features = Features.extract(frame, detector, descriptor, camera);
                return () -> List.of(new FramePose(frame.index(), store.startMap(frame, features), Pose.IDENTITY, 0));
            };
        }

        @Override
        public Step prepare(Frame frame) {
            return prepare.apply(frame);
        }
    }

    @Part(name = "reporter", doc = "")
    static final class Reporter implements LoopCloser {
        private final RunContext context;

        @Inject
        Reporter(RunContext context) {
            this.context = context;
        }

        @Override
        public IntPredicate eligible(Keyframe keyframe) {
            return other -> other < keyframe.id() - RECENT;
        }

        @Override
        public Optional<Loop> close(Keyframe keyframe, List<LoopCandidate> candidates) {
            candidates.stream()
                    .findFirst()
                    .ifPresent(best -> context.warn(keyframe.frame() + " " + best.keyframe() + " " + best.score()));
            return Optional.empty();
        }
    }
}
