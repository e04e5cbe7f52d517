package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.Refiner;
import dev.loupe.opencv.LocalContrast;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * What the steps of one refinement share.
 *
 * @param runCamera that of the frames; a saved map's keyframes may have others
 * @param stopped once the user has stopped the refinement, no further step does anything
 * @param blackImages by their sizes, since each takes native memory
 */
record RefinementContext(
        RefinerOptions options,
        MapStore store,
        Detector detector,
        Descriptor descriptor,
        Matcher matcher,
        Optimizer optimizer,
        LoopVerifier verifier,
        Optional<LoopDetector> places,
        CameraModel runCamera,
        RunContext run,
        Refiner.Recording recording,
        JoinHistory history,
        AtomicBoolean stopped,
        Map<List<Integer>, Image> blackImages) {
    boolean isStopped() {
        return stopped.get();
    }

    /** Shows progress, and says whether to go on. */
    boolean proceed(String step, double share) {
        stopped.set(isStopped() || !recording.proceed(step, share));
        return !isStopped();
    }

    void forEach(String step, int count, IntConsumer work) {
        for (int i = 0; i < count && proceed(step, (double) i / count); i++) {
            work.accept(i);
        }
    }

    /** The same for work on other threads. What its start returns ends it, {@code ahead} items later. */
    void forEachAhead(String step, int count, int ahead, IntFunction<Runnable> start) {
        Deque<Runnable> started = new ArrayDeque<>();
        forEach(step, count, n -> {
            started.add(start.apply(n));
            if (started.size() > ahead) {
                started.remove().run();
            }
        });
        started.forEach(Runnable::run);
    }

    /** A keyframe's, with its faint texture brought out if it has no other. */
    Optional<Frame> picture(int keyframe) {
        return recording.picture(keyframe).map(LocalContrast::of);
    }

    CameraModel camera(int keyframe) {
        return recording.camera(keyframe).orElse(runCamera);
    }

    /** The frame to ask a loop detector about: a black one if the detector needs no picture, or there is none. */
    Frame frameFor(Keyframe keyframe) {
        boolean wanted = places.isPresent() && places.get().readsImages();
        Optional<Frame> picture = wanted ? recording.picture(keyframe.id()) : Optional.empty();
        if (picture.isPresent()) {
            return picture.get();
        }
        int width = camera(keyframe.id()).width();
        int height = camera(keyframe.id()).height();
        Image black = blackImages.computeIfAbsent(
                List.of(width, height), size -> Image.of(new byte[width * height], width, height));
        return new Frame(keyframe.frame(), keyframe.time(), black);
    }
}
