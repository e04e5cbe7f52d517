package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.output.CameraReport;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.footage.Replay;
import dev.loupe.runtime.internal.footage.ResampledSource;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Runs a pipeline over some footage, and again for as long as its estimator finds a camera that is much better. */
public final class Passes {
    /** A field of view whose focal length is within this share of a saved map's stands for that map's camera. */
    private static final double SAME_LENS = 0.12;

    private static final double SAVED_SIGMA = 0.02;

    private Passes() {}

    /** {@code first} has the first pass's camera. */
    public static RunOutcome play(RunSetup first, FrameSource source, Catalog catalog) {
        Cameras cameras = new Cameras(catalog);
        RunListener listener = new WarningOnce(first.listener(), ConcurrentHashMap.newKeySet());
        CameraModel camera = startFromSavedMap(first, cameras);
        try (Replay replay = new Replay(source, CameraStage.changeable(camera).isPresent())) {
            for (int number = 0; ; number++) {
                FrameSource frames = replay.fromStart();
                RunSetup.Pass pass = new RunSetup.Pass(
                        number, replay::canRepeat, first.pass().clock(), replay.origin());
                try (Run run = new Run(
                        new RunSetup(
                                first.pipeline(),
                                camera,
                                first.settings(),
                                listener,
                                first.start(),
                                first.checkpoints(),
                                pass),
                        catalog)) {
                    Optional<RunOutcome> outcome = run.play(
                            camera instanceof CalibratedCamera known
                                            && !known.origin().stretches().isEmpty()
                                    ? new ResampledSource(frames, known, cameras)
                                    : frames);
                    if (outcome.isPresent()) {
                        return outcome.get();
                    }
                    camera = run.revisedCamera();
                }
                listener.trackingAgain(new CameraReports(cameras).of(camera).orElseThrow());
            }
        }
    }

    /** A saved map's camera of the same size is a better start than a guess. */
    private static CameraModel startFromSavedMap(RunSetup setup, Cameras cameras) {
        if (!(setup.camera() instanceof CalibratedCamera guess)
                || guess.origin().source() != CameraEstimate.Source.ESTIMATED
                || !guess.origin().stretches().isEmpty()) {
            return setup.camera();
        }
        return setup.start().stream()
                .flatMap(map -> map.cameras().stream())
                .flatMap(stored -> stored.values().stream())
                .filter(lens -> lens.number("width") == guess.width()
                        && lens.number("height") == guess.height()
                        && lens.number("fx") > 0)
                .filter(lens -> guess.origin().isGuess()
                        || Math.abs(lens.number("fx") / guess.calibration().number("fx") - 1) < SAME_LENS)
                .reduce((earlier, later) -> later)
                .map(lens -> {
                    if (guess.origin().isGuess()) {
                        setup.listener()
                                .warning(
                                        "no calibration is given, so the saved map's camera is taken to be this one too");
                    }
                    return guess.revised(
                            new CameraEstimate(lens, CameraEstimate.Source.FILE, SAVED_SIGMA, List.of()), cameras);
                })
                .orElse(guess);
    }

    /** Each pass has a context of its own, which would say the same again. */
    private record WarningOnce(RunListener listener, Set<String> said) implements RunListener {
        @Override
        public void frameDone(Progress progress) {
            listener.frameDone(progress);
        }

        @Override
        public void loopClosed(int frame, int matchedFrame) {
            listener.loopClosed(frame, matchedFrame);
        }

        @Override
        public void refining(String step, double share) {
            listener.refining(step, share);
        }

        @Override
        public void trackingAgain(CameraReport camera) {
            listener.trackingAgain(camera);
        }

        @Override
        public void warning(String message) {
            if (said.add(message)) {
                listener.warning(message);
            }
        }

        @Override
        public boolean shouldStop() {
            return listener.shouldStop();
        }
    }
}
