package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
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
import java.util.Optional;

/**
 * What the steps of one refinement share.
 *
 * @param runCamera that of the frames; a saved map's keyframes may have others
 */
record RefinementContext(
        RefinerOptions options,
        MapStore store,
        Matcher matcher,
        Optimizer optimizer,
        LoopVerifier verifier,
        Optional<LoopDetector> places,
        CameraModel runCamera,
        RunContext run,
        Refiner.Recording recording,
        Progress progress) {
    CameraModel camera(int keyframe) {
        return recording.camera(keyframe).orElse(runCamera);
    }

    Overlaps overlaps() {
        return new Overlaps(store, this::camera);
    }

    /** The frame to ask a loop detector about: a black one if the detector needs no picture, or there is none. */
    Frame frameFor(Keyframe keyframe) {
        if (places.isPresent() && places.get().readsImages()) {
            Optional<Frame> picture = recording.picture(keyframe.id());
            if (picture.isPresent()) {
                return picture.get();
            }
        }
        CameraModel camera = camera(keyframe.id());
        Image black = Image.of(new byte[camera.width() * camera.height()], camera.width(), camera.height());
        return new Frame(keyframe.frame(), keyframe.time(), black);
    }
}
