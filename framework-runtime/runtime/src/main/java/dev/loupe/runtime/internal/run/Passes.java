package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.FrameFilters;
import dev.loupe.runtime.internal.footage.Replay;
import dev.loupe.runtime.internal.footage.ResampledSource;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.StoredCamera;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.List;
import java.util.Optional;

/** Runs a pipeline over some footage, and again for as long as its estimator finds a camera that is much better. */
public final class Passes {
    /** A field of view whose focal length is within this share of a saved map's stands for that map's camera. */
    private static final double MAX_FOCAL_DIFFERENCE = 0.12;

    private static final double SAVED_FOCAL_SIGMA = 0.02;

    private Passes() {}

    /** {@code first} has the first pass's camera. */
    public static RunOutcome play(RunSetup first, FrameSource source, Catalog catalog) {
        Cameras cameras = new Cameras(catalog);
        CameraModel camera = startFromSavedMap(first, cameras);
        FrameSource chosen = Filters.placeAutoMask(first.pipeline()) ? FrameFilters.withoutAutoMask(source) : source;
        try (Replay replay = new Replay(chosen, CameraStage.changeable(camera).isPresent())) {
            for (int number = 0; ; number++) {
                FrameSource frames = replay.fromStart();
                if (camera instanceof CalibratedCamera known
                        && !known.origin().stretches().isEmpty()) {
                    frames = new ResampledSource(frames, known, cameras);
                }
                try (Run run = new Run(first.forPass(number, camera, replay), catalog)) {
                    Optional<RunOutcome> outcome = run.play(frames);
                    if (outcome.isPresent()) {
                        return outcome.get();
                    }
                    camera = run.revisedCamera();
                }
                first.listener()
                        .trackingAgain(new CameraReports(cameras).of(camera).orElseThrow());
            }
        }
    }

    /** A saved map's camera of the same size is a better start than a guess. */
    private static CameraModel startFromSavedMap(RunSetup setup, Cameras cameras) {
        if (!(setup.camera() instanceof CalibratedCamera guess)
                || !(guess.origin().isGuess() || guess.origin().isFromFieldOfView())
                || !guess.origin().stretches().isEmpty()) {
            return setup.camera();
        }
        StoredCamera found = null;
        for (StoredCamera stored : setup.start().orElse(MapData.EMPTY).cameras()) {
            found = stored.values().filter(lens -> couldBe(lens, guess)).isPresent() ? stored : found;
        }
        if (found == null) {
            return guess;
        }
        if (guess.origin().isGuess()) {
            setup.listener().warning("no calibration is given, so the saved map's camera is taken to be this one too");
        }
        double sigma = Math.max(SAVED_FOCAL_SIGMA, found.focalSigma());
        return guess.revised(
                new CameraEstimate(found.values().orElseThrow(), CameraEstimate.Source.FILE, sigma, List.of()),
                cameras);
    }

    private static boolean couldBe(Calibration lens, CalibratedCamera guess) {
        double focalRatio = lens.number("fx") / guess.calibration().number("fx");
        return lens.number("width") == guess.width()
                && lens.number("height") == guess.height()
                && lens.number("fx") > 0
                && (guess.origin().isGuess() || Math.abs(focalRatio - 1) < MAX_FOCAL_DIFFERENCE);
    }
}
