package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Optional;

/** Drives a frame source through a pipeline, and keeps what there is when something fails. */
public final class Run {
    private final StageClock clock = new StageClock();
    private final PipelineConfig pipeline;
    private final RunSettings settings;
    private final RunListener listener;
    private final Blame blame;
    private String when = "before the first frame";

    public Run(PipelineConfig pipeline, RunSettings settings, RunListener listener, List<PartType> inputParts) {
        this.pipeline = pipeline;
        this.settings = settings;
        this.listener = listener;
        this.blame = Blame.of(pipeline, inputParts);
    }

    public RunOutcome execute(FrameSource source, CameraModel camera) {
        Context context = new Context(pipeline.seed(), settings, listener, clock);
        // The context closes first, so that no job is running when the parts are closed.
        try (Assembly parts = new Assembly(pipeline, camera, context, blame);
                context) {
            Tracker tracker = parts.slot(Tracker.class).orElseThrow();
            FrameLoop loop = new FrameLoop(
                    parts, slot -> requireNonNull(pipeline.slots().get(slot)).type(), context, clock, listener);
            Optional<PartException> failure = Optional.empty();
            try (Prefetcher frames = new Prefetcher(source, tracker, settings.threads(), clock)) {
                boolean more = true;
                while (more && !listener.shouldStop()) {
                    more = advance(frames, loop, context);
                }
                loop.finish(!more);
            } catch (PartException e) {
                failure = Optional.of(e);
            } catch (RuntimeException | Error e) {
                failure = Optional.of(blame.explain(e, when));
            }
            source.warnings().forEach(context::warn);
            if (loop.ledger().hasOrientationsOnly()) {
                context.warn(
                        "there was no parallax, so only orientations were measured: the camera must move, not only stand or turn");
            }
            if (settings.cameraHeight().isPresent()
                    && pipeline.slots().containsKey(ExtensionPoint.SCALE_CORRECTOR)
                    && !loop.ledger().isMetric()) {
                context.warn(
                        "the scaleCorrector found nothing to measure, such as a road ahead: the scale is arbitrary");
            }
            RunResult result = loop.ledger().result(clock.seconds(), context.warnings());
            return new RunOutcome(
                    result, failure, result.maps().isEmpty() ? Optional.of(tracker.whyNoMap()) : Optional.empty());
        }
    }

    private boolean advance(Prefetcher frames, FrameLoop loop, Context context) {
        long start = System.nanoTime();
        Prefetcher.Item item = frames.next();
        int index;
        if (item instanceof Prefetcher.Picture picture) {
            index = picture.frame().index();
            when = "at frame " + index;
            loop.ledger().begin(index, picture.frame().time(), true);
            loop.process(picture.frame(), picture.step().join());
        } else if (item instanceof Prefetcher.Damaged damaged) {
            index = damaged.cause().index();
            loop.ledger().begin(index, damaged.cause().time(), false);
            context.warn("frame " + index + " is unreadable: " + damaged.cause().getMessage());
        } else {
            when = when.replace("at frame", "after frame");
            ((Prefetcher.End) item).cause().ifPresent(cause -> endEarly(cause, context));
            return false;
        }
        loop.ledger().end(index, (System.nanoTime() - start) / 1e6);
        listener.frameDone(loop.progress(index));
        return true;
    }

    private void endEarly(Throwable cause, Context context) {
        if (!(cause instanceof InputException)) {
            throw blame.explain(cause, when);
        }
        context.warn("the input ends early, " + when + ": " + cause.getMessage());
    }
}
