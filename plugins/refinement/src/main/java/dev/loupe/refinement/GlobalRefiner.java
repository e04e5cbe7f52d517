package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds more links, then adjusts. Each step leaves the map whole, so it can stop after any. */
@Part(
        name = "global",
        doc =
                "Joins maps, links keyframes that see the same things, adjusts everything, and poses the other frames again.")
final class GlobalRefiner implements Refiner {
    /** The first adjustment closes gaps, so it removes only what is so many times the largest error off. */
    private static final double LENIENT = 3;

    /** After a change of the focal length by this share, revisits are sought again. */
    private static final double NEW_LENS = 0.015;

    private final RefinerOptions options;
    private final MapStore store;
    private final Optional<Detector> detector;
    private final Optional<Descriptor> descriptor;
    private final Optional<LoopDetector> places;
    private final Optional<Relocalizer> relocalizer;
    private final PoseRefiner poseRefiner;
    private final Function<Recording, Optional<Work>> start;

    /** The slots are optional because a pipeline that extends a default one may have emptied them. */
    @Inject
    GlobalRefiner(
            RefinerOptions options,
            MapStore store,
            Optional<Detector> detector,
            Optional<Descriptor> descriptor,
            Optional<Matcher> matcher,
            Optional<Optimizer> optimizer,
            Optional<LoopDetector> places,
            @DefaultPart("pnp") LoopVerifier verifier,
            @DefaultPart("place") Optional<Relocalizer> relocalizer,
            @DefaultPart("inverse-depth") PoseRefiner poseRefiner,
            CameraModel camera,
            RunContext context) {
        this.options = options;
        this.store = store;
        this.detector = detector;
        this.descriptor = descriptor;
        this.places = places;
        this.relocalizer = relocalizer;
        this.poseRefiner = poseRefiner;
        boolean equipped = Stream.of(detector, descriptor, matcher, optimizer).allMatch(Optional::isPresent);
        if (!equipped) {
            context.warn(
                    "the final refinement is skipped: it needs a detector, a descriptor, a matcher and an optimizer");
        }
        start = recording -> equipped
                ? Optional.of(new Work(
                        options,
                        store,
                        matcher.orElseThrow(),
                        optimizer.orElseThrow(),
                        verifier,
                        camera,
                        context,
                        recording))
                : Optional.empty();
    }

    @Override
    public void refine(Recording recording) {
        start.apply(recording).ifPresent(this::run);
    }

    @Override
    public Optional<MapMerger> merger(Recording recording) {
        return start.apply(recording).map(work -> new IndexMerger(work, places));
    }

    private void run(Work work) {
        WideBaselineFeatures wide = new WideBaselineFeatures(
                options.wideDetector(),
                options.wideDescriptor(),
                options.wideMatcher(),
                descriptor.orElseThrow(),
                store);
        if (!new MapJoining(work, new WideMatching(work, wide)).run(places)) {
            return;
        }
        MeasuredScale metres = new MeasuredScale(work.store());
        Optional<CameraCorrection> correction = linkAndAdjust(work, metres);
        metres.restore(work.optimizer());
        FramePosing frames = new FramePosing(work);
        if (correction.isPresent()
                && frames.again(poseRefiner, correction.get())
                && relocalizer.isPresent()
                && new EarlyKeyframes(work, relocalizer.get(), places).run()) {
            frames.lost(
                    relocalizer.get(),
                    frame -> Features.extract(
                            frame, detector.orElseThrow(), descriptor.orElseThrow(), work.runCamera()));
        }
    }

    /** Returns the correction under which the map was adjusted; empty if the user has stopped it. */
    private Optional<CameraCorrection> linkAndAdjust(Work work, MeasuredScale metres) {
        WholeAdjustment adjustment = new WholeAdjustment(work);
        double maxError = work.options().maxError();
        int roughSteps = (work.options().steps() + 1) / 2;
        CameraCorrection none = CameraCorrection.none(work.runCamera());
        BooleanSupplier link = () -> new RevisitSearch(work, descriptor.orElseThrow(), places).run()
                && adjustment.run(none, LENIENT * maxError, roughSteps);
        if (!link.getAsBoolean() || !work.recording().proceed("fitting the camera", 0)) {
            return Optional.empty();
        }
        OptionalDouble focalRatio = work.recording().recalibrate();
        if (focalRatio.isPresent()) {
            work.context().cameraHeight().ifPresent(any -> metres.stretch(focalRatio.getAsDouble()));
            // A wrong lens may have carried a revisit out of reach.
            if (!adjustment.run(none, 2 * LENIENT * maxError, roughSteps)
                    || (Math.abs(focalRatio.getAsDouble() - 1) > NEW_LENS && !link.getAsBoolean())) {
                return Optional.empty();
            }
        }
        CameraCorrection correction = new CorrectionFit(work).run();
        boolean finished = (correction.isNone() || adjustment.run(correction, LENIENT * maxError, roughSteps))
                && new Relinking(work).run(new Pieces(work.store()).firstKeyframes())
                && adjustment.run(correction, maxError, work.options().steps());
        return finished ? Optional.of(correction) : Optional.empty();
    }
}
