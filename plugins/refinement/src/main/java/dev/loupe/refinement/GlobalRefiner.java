package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.track.Relocalizer;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicBoolean;

/** Finds more links, then adjusts. Each step leaves the map whole, so it can stop after any. */
@Part(
        name = "global",
        doc = "Joins maps, links keyframes that see the same things, adjusts everything,"
                + " and poses the other frames again.",
        offers = Capability.FALLBACK)
final class GlobalRefiner implements Refiner {
    /** The rough adjustments close gaps, so they allow this multiple of the largest error. */
    private static final double ROUGH_ERROR_FACTOR = 3;

    /** After a larger relative change of the focal length, revisits are sought again. */
    private static final double MAX_FOCAL_CHANGE = 0.015;

    private final RefinerOptions options;
    private final MapStore store;
    private final Optional<Detector> detector;
    private final Optional<Descriptor> descriptor;
    private final Optional<Matcher> matcher;
    private final Optional<Optimizer> optimizer;
    private final Optional<LoopDetector> places;
    private final LoopVerifier verifier;
    private final Optional<Relocalizer> relocalizer;
    private final PoseRefiner poseRefiner;
    private final CameraModel camera;
    private final RunContext run;
    private final boolean equipped;
    private final JoinHistory history = new JoinHistory();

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
            RunContext run) {
        this.options = options;
        this.store = store;
        this.detector = detector;
        this.descriptor = descriptor;
        this.matcher = matcher;
        this.optimizer = optimizer;
        this.places = places;
        this.verifier = verifier;
        this.relocalizer = relocalizer;
        this.poseRefiner = poseRefiner;
        this.camera = camera;
        this.run = run;
        equipped = detector.isPresent() && descriptor.isPresent() && matcher.isPresent() && optimizer.isPresent();
        if (!equipped) {
            run.warn("the final refinement is skipped: it needs a detector, a descriptor, a matcher and an optimizer");
        }
    }

    @Override
    public Optional<MapMerger> merger(Recording recording) {
        return equipped ? Optional.of(new MapJoiner(contextOf(recording), history)) : Optional.empty();
    }

    @Override
    public void refine(Recording recording) {
        if (!equipped) {
            return;
        }
        RefinementContext context = contextOf(recording);
        new MapJoiner(context, history).joinAll(new WideBaselineSearch(context, descriptor.orElseThrow()));
        if (context.isStopped()) {
            return;
        }
        MeasuredScale metres = new MeasuredScale(store, run);
        CorrectedBearings bearings = linkAndAdjust(context, metres);
        metres.restore(context.optimizer());
        poseFrames(context, bearings);
    }

    private RefinementContext contextOf(Recording recording) {
        return new RefinementContext(
                options,
                store,
                matcher.orElseThrow(),
                optimizer.orElseThrow(),
                verifier,
                places,
                camera,
                run,
                recording,
                new AtomicBoolean(),
                new HashMap<>());
    }

    /** Returns the bearings under which the map was last adjusted. */
    private CorrectedBearings linkAndAdjust(RefinementContext context, MeasuredScale metres) {
        WholeAdjustment adjustment = new WholeAdjustment(context);
        double roughError = ROUGH_ERROR_FACTOR * options.maxError();
        int roughSteps = (options.steps() + 1) / 2;
        CorrectedBearings bearings = new CorrectedBearings(context);

        new RevisitSearch(context, descriptor.orElseThrow(), history).run();
        adjustment.run(bearings, roughError, roughSteps);
        if (!context.proceed("fitting the camera", 0)) {
            return bearings;
        }
        OptionalDouble focalRatio = context.recording().recalibrate();
        if (focalRatio.isPresent()) {
            metres.changeFocalLength(focalRatio.getAsDouble());
            adjustment.run(bearings, 2 * roughError, roughSteps);
            // A wrong lens may have carried a revisit out of reach.
            if (Math.abs(focalRatio.getAsDouble() - 1) > MAX_FOCAL_CHANGE) {
                new RevisitSearch(context, descriptor.orElseThrow(), history).run();
                adjustment.run(bearings, roughError, roughSteps);
            }
        }
        if (!context.isStopped() && new CorrectionFit(context).run()) {
            bearings = new CorrectedBearings(context);
            adjustment.run(bearings, roughError, roughSteps);
        }
        new Relinking(context).run();
        adjustment.run(bearings, options.maxError(), options.steps());
        return bearings;
    }

    private void poseFrames(RefinementContext context, CorrectedBearings bearings) {
        FramePosing frames = new FramePosing(context);
        frames.poseAgain(poseRefiner, bearings);
        if (relocalizer.isPresent()) {
            new EarlyKeyframes(context, relocalizer.get()).run();
            frames.poseLost(
                    relocalizer.get(),
                    frame -> Features.extract(frame, detector.orElseThrow(), descriptor.orElseThrow(), camera));
        }
    }
}
