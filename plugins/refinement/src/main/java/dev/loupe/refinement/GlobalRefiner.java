package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds more links, then adjusts. Each step leaves the map whole, so it can stop after any. */
@Part(
        name = "global",
        doc = "Joins maps, links keyframes that see the same things, adjusts everything,"
                + " and poses the other frames again.",
        offers = Capability.FALLBACK)
final class GlobalRefiner implements Refiner {
    /** The rough adjustments close gaps, so they allow this multiple of the largest error. */
    private static final double ROUGH_ERROR_FACTOR = 3;

    /** A map that began before its shutter was known has farther to go, so its last adjustment may take longer. */
    private static final int ROLLING_STEPS_FACTOR = 3;

    /** After a larger relative change of the focal length, revisits are sought again. */
    private static final double MAX_FOCAL_CHANGE = 0.015;

    private final Optional<Relocalizer> relocalizer;
    private final PoseRefiner poseRefiner;
    private final Optional<PointTracker> pointTracker;

    /** Null if the pipeline lacks a part that the refinement needs. */
    private final @Nullable Function<Recording, RefinementContext> contexts;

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
            Optional<PointTracker> pointTracker,
            CameraModel camera,
            RunContext run) {
        this.relocalizer = relocalizer;
        this.poseRefiner = poseRefiner;
        this.pointTracker = pointTracker;
        if (detector.isEmpty() || descriptor.isEmpty() || matcher.isEmpty() || optimizer.isEmpty()) {
            run.warn("the final refinement is skipped: it needs a detector, a descriptor, a matcher and an optimizer");
            contexts = null;
            return;
        }
        JoinHistory history = new JoinHistory();
        contexts = recording -> new RefinementContext(
                options,
                store,
                detector.get(),
                descriptor.get(),
                matcher.get(),
                optimizer.get(),
                verifier,
                places,
                camera,
                run,
                recording,
                history,
                new AtomicBoolean(),
                new HashMap<>());
    }

    @Override
    public Optional<MapMerger> merger(Recording recording) {
        return contexts == null ? Optional.empty() : Optional.of(new MapJoiner(contexts.apply(recording)));
    }

    @Override
    public void refine(Recording recording) {
        if (contexts == null) {
            return;
        }
        RefinementContext context = contexts.apply(recording);
        new MapJoiner(context).joinAll();
        if (context.isStopped()) {
            return;
        }
        MeasuredScale metres = new MeasuredScale(context.store(), context.run());
        CorrectedBearings bearings = linkAndAdjust(context, metres);
        new Orbits(context.store()).closedSilently(recording.firstKeyframe()).forEach(recording::closed);
        bearings.store();
        metres.restore(context.optimizer());
        FramePosing frames = new FramePosing(context);
        frames.releaseFirstKeyframes();
        frames.doubtFirstFrames(frames.poseAgain(pose -> !pose.rotationOnly(), poseRefiner, bearings));
        if (relocalizer.isPresent()) {
            frames.poseEarlyKeyframes(relocalizer.get());
            frames.poseAgain(FramePose::rotationOnly, poseRefiner, bearings);
            new LostFrames(context, relocalizer.get()).pose();
        }
    }

    /** Returns the bearings under which the map was last adjusted. */
    private CorrectedBearings linkAndAdjust(RefinementContext context, MeasuredScale metres) {
        RefinerOptions options = context.options();
        WholeAdjustment adjustment = new WholeAdjustment(context);
        double roughError = ROUGH_ERROR_FACTOR * options.maxError();
        int roughSteps = (options.steps() + 1) / 2;
        CorrectedBearings bearings = new CorrectedBearings(context);

        new RevisitSearch(context).run();
        adjustment.run(bearings, roughError, roughSteps);
        if (!context.proceed("fitting the camera", 0)) {
            return bearings;
        }
        OptionalDouble focalRatio = context.recording().recalibrate();
        if (focalRatio.isPresent()) {
            metres.changeFocalLength(focalRatio.getAsDouble());
            bearings = new CorrectedBearings(context);
            adjustment.run(bearings, 2 * roughError, roughSteps);
            // A wrong lens may have carried a revisit out of reach.
            if (Math.abs(focalRatio.getAsDouble() - 1) > MAX_FOCAL_CHANGE) {
                new RevisitSearch(context).run();
                adjustment.run(bearings, roughError, roughSteps);
            }
        }
        if (!context.isStopped()) {
            bearings = correctCamera(context, bearings, corrected -> adjustment.run(corrected, roughError, roughSteps));
        }
        if (pointTracker.isPresent() && new LoopAlignment(context, pointTracker.get()).run()) {
            adjustment.run(bearings, roughError, options.steps());
        }
        new Relinking(context).run();
        adjustment.run(bearings, options.maxError(), (bearings.rolls() ? ROLLING_STEPS_FACTOR : 1) * options.steps());
        return bearings;
    }

    /** Finds what the calibration leaves out, and returns the bearings that allow for it. */
    private CorrectedBearings correctCamera(
            RefinementContext context, CorrectedBearings before, Consumer<CorrectedBearings> adjust) {
        boolean found = new CorrectionFit(context, before).run();
        CorrectedBearings bearings = new CorrectedBearings(context);
        if (found) {
            adjust.accept(bearings);
        }
        if (bearings.rolls()) {
            // A keyframe's velocity comes from the frames beside it, which have not moved with it.
            new FramePosing(context).poseAgain(pose -> !pose.rotationOnly(), poseRefiner, bearings);
            bearings = new CorrectedBearings(context);
        }
        if (context.options().correctCamera() && new OwnVelocities(context, bearings).run()) {
            adjust.accept(bearings);
        }
        return bearings;
    }
}
