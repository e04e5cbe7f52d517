package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.RayError;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Poses a frame with no prediction, by matching features that survive a change of scale and a roll to the latest
 * keyframes. The last frame must be the reference keyframe, as {@link KeyframeInserter#promote} leaves it.
 */
record WideBaselineSearch(TrackerContext context, FlowSearch flow, RecentKeyframes recent) {
    /** A pose with this many landmarks as inliers needs no rivals. */
    private static final int MIN_DECISIVE_LANDMARKS = 40;

    /** Wrong matches agree on some motion too: up to the option {@code minInliers}, plus this share of them. */
    private static final double MAX_CHANCE_RATIO = 0.1;

    /** The bounds of a believable inverse range, as multiples of the scene's. */
    private static final double MAX_RELATIVE_INVERSE_RANGE = 7;

    private static final double MIN_RELATIVE_INVERSE_RANGE = 1e-3;

    /** The fewest landmarks that give a baseline its length. */
    private static final int MIN_SCALE_LANDMARKS = 4;

    /** How many times the first hypothesis's support a rival needs. Equally good poses differ that much by chance. */
    private static final double MIN_SUPPORT_RATIO = 1.1;

    /** A landmark's extra support: it must be found at one place, but any other match only on a line. */
    private static final double LANDMARK_BONUS = 3;

    /** Poses that are turned less against each other are one motion, which the mapper will settle. */
    private static final double MIN_RIVAL_RADIANS = Math.toRadians(1);

    /** By how many standard errors a rival must fit better. */
    private static final double MIN_RIVAL_GAIN_SIGMAS = 3;

    /** The usual error of a match under the true pose. */
    private static final double CLOSE_FIT_SIGMAS = 0.5;

    /** The frame's matches to the reference keyframe. */
    TrackTable match(LastFrame last, FlowFrame frame) {
        KeyframeFeatures attached = recent.wideFeatures(last.reference());
        Features before = last.frame().wideFeatures().bent(context.map().lensBend());
        Features now = frame.wideFeatures().bent(context.map().lensBend());
        Matches matches = context.options().wideMatcher().matchImages(before, now, Gate.none());
        LandmarkRanges ranges = new LandmarkRanges(context.map(), last.reference());
        TrackTable table = new TrackTable(matches.size());
        for (int m = 0; m < matches.size(); m++) {
            int query = matches.query(m);
            int feature = attached == null ? MapView.NONE : attached.first() + query;
            int row = table.addMatch(feature, now, matches.candidate(m));
            table.keyframeX[row] = before.keypoints().x(query);
            table.keyframeY[row] = before.keypoints().y(query);
            table.setRay(row, before.bearing(query), before.sigma(query));
            if (attached != null && ranges.hasLandmark(feature)) {
                table.mapped[row] = true;
                ranges.fill(table, row, last.sceneInverseRange());
            }
            table.sigma[row] = Math.max(table.sigma[row], now.sigma(matches.candidate(m)));
        }
        return table;
    }

    /** The orientation alone, for a map with no landmarks. The inliers are those of the epipolar geometry. */
    Optional<Estimate> rotation(LastFrame last, FlowFrame frame) {
        return relativePose(match(last, frame)).map(moved -> {
            Estimate turned =
                    context.estimator().refine(moved.cameraFromKeyframe().scaled(0), moved.inliers());
            return new Estimate(turned.cameraFromKeyframe(), moved.inliers()).withWideBaseline(true);
        });
    }

    /** The pose, with a baseline of 1, of the epipolar geometry that fits the most rows. */
    Optional<Estimate> relativePose(TrackTable rows) {
        if (isBeyondChance(rows.size(), rows)
                && context.options().wideSolver().solve(rows.toProblem()) instanceof PoseEstimate.Found found
                && isBeyondChance(found.inlierCount(), rows)) {
            return Optional.of(new Estimate(found.cameraFromReference(), rows.select(found::isInlier)));
        }
        return Optional.empty();
    }

    /**
     * The poses that the frame may have, best supported first: none if the best may be chance, one where landmarks
     * decide, and otherwise several, which only the flow can tell apart.
     */
    List<Estimate> hypotheses(TrackTable toReference, LastFrame last, FlowFrame frame) {
        List<Estimate> found = new ArrayList<>();
        fromLandmarks(toReference, last, frame).ifPresent(found::add);
        TrackTable matches = toReference;
        Optional<Estimate> epipolar = Optional.empty();
        if (found.isEmpty() || !isDecisive(found.get(0))) {
            for (int earlier : recent.before(last.reference())) {
                matches = matches.plus(matchLandmarksOf(earlier, last, frame));
            }
            fromLandmarks(matches, last, frame).ifPresent(found::add);
            epipolar = relativePose(toReference);
            if (epipolar.isPresent()) {
                Pose scaled = epipolar.get().cameraFromKeyframe().scaled(baseline(epipolar.get(), last));
                found.add(refine(scaled, matches, last));
            }
        }
        TrackTable all = matches;
        found.removeIf(estimate -> !isBeyondChance(estimate.inlierCount(), all));
        found.sort(Comparator.comparingInt(estimate -> -estimate.inlierCount() - estimate.landmarkCount()));
        while (found.stream().skip(1).anyMatch(rival -> fitsBetter(rival, found.get(0), all, last))) {
            found.remove(0);
        }
        if (found.isEmpty() || isDecisive(found.get(0))) {
            return found.isEmpty() ? found : List.of(found.get(0));
        }
        found.add(unrefined(flow.fromPrediction(last, frame).estimate().cameraFromKeyframe(), all, last));
        if (epipolar.isPresent()) {
            double predictedLength = last.predict(frame).translation().norm();
            found.add(unrefined(epipolar.get().cameraFromKeyframe().scaled(predictedLength), all, last));
        }
        return found;
    }

    /**
     * Runs the flow from each hypothesis, and takes the first unless a rival has clearly more support. Two views say
     * nothing of a step's length, and repeating walls fit a wrong motion too, but the flow needs the right pose.
     */
    Optional<Estimate> verifyByFlow(List<Estimate> hypotheses, LastFrame last, FlowFrame frame) {
        Estimate best = null;
        double toBeat = 0;
        for (Estimate hypothesis : hypotheses) {
            LastFrame guessed = last.withTracks(guessRanges(last.tracks(), hypothesis.inliers()));
            Estimate flowed = flow.guidedBy(hypothesis, guessed, frame).estimate();
            double support = flowed.inlierCount() + LANDMARK_BONUS * flowed.landmarkCount();
            if (best == null || support > toBeat) {
                toBeat = best == null ? MIN_SUPPORT_RATIO * support : support;
                best = flowed.withWideBaseline(true);
            }
        }
        return Optional.ofNullable(best);
    }

    /** The tracks, with each that has no landmark at the range of the match that is nearest in the keyframe. */
    private static TrackTable guessRanges(TrackTable tracks, TrackTable matches) {
        TrackTable inKeyframe = matches.select(row -> matches.feature[row] != MapView.NONE);
        for (int row = 0; row < inKeyframe.size(); row++) {
            inKeyframe.setObservation(row, inKeyframe.keyframeX[row], inKeyframe.keyframeY[row], inKeyframe.ray(row));
            inKeyframe.filteredInverseRange[row] = inKeyframe.inverseRange[row];
        }
        TrackTable guessed = tracks.copy();
        for (int row = 0; row < tracks.size(); row++) {
            if (!tracks.mapped[row]) {
                double own = tracks.filteredInverseRange[row];
                guessed.filteredInverseRange[row] = inKeyframe.inverseRangeNear(tracks.x[row], tracks.y[row], own);
            }
        }
        return guessed;
    }

    private static boolean isDecisive(Estimate estimate) {
        return estimate.landmarkCount() >= MIN_DECISIVE_LANDMARKS;
    }

    private boolean isBeyondChance(int inliers, TrackTable matches) {
        return inliers >= chanceInliers(matches.size(), context);
    }

    /** How many of a number of wrong matches may agree on some motion. */
    static double chanceInliers(int matches, TrackerContext context) {
        return context.minInliers() + MAX_CHANCE_RATIO * matches;
    }

    /** The frame's matches to the landmarks among an earlier keyframe's wide-baseline features. */
    private TrackTable matchLandmarksOf(int earlier, LastFrame last, FlowFrame frame) {
        KeyframeFeatures attached = recent.wideFeatures(earlier);
        if (attached == null) {
            return new TrackTable(0);
        }
        MapView map = context.map();
        int[] mapped = IntStream.range(0, attached.features().size())
                .filter(i -> map.landmarkAt(earlier, attached.first() + i) != MapView.NONE)
                .toArray();
        Features now = frame.wideFeatures().bent(map.lensBend());
        Matches matches =
                context.options().wideMatcher().matchImages(attached.features().select(mapped), now, Gate.none());
        Similarity referenceFromWorld = map.worldFromKeyframe(last.reference()).inverse();
        TrackTable table = new TrackTable(matches.size());
        for (int m = 0; m < matches.size(); m++) {
            int landmark = map.landmarkAt(earlier, attached.first() + mapped[matches.query(m)]);
            table.addLandmarkMatch(referenceFromWorld.apply(map.pointInWorld(landmark)), now, matches.candidate(m));
        }
        return table;
    }

    private Optional<Estimate> fromLandmarks(TrackTable matches, LastFrame last, FlowFrame frame) {
        return context.estimator()
                .solve(matches.landmarks(), last.predict(frame), context.minInliers() / 2)
                .map(rough -> refine(rough, matches, last));
    }

    private Estimate refine(Pose rough, TrackTable matches, LastFrame last) {
        return context.estimator().refine(rough, triangulated(rough, matches, last));
    }

    /** A pose as it is, with the matches that fit. Refining would leave its length to the few that have landmarks. */
    private Estimate unrefined(Pose pose, TrackTable matches, LastFrame last) {
        TrackTable ranged = triangulated(pose, matches, last);
        PoseProblem problem = ranged.toProblem();
        RayError error = new RayError();
        double limit = Math.pow(2 * context.options().maxError(), 2);
        return new Estimate(pose, ranged.select(row -> error.linearise(pose, problem, row) <= limit));
    }

    /**
     * Whether a different motion fits the same matches more closely, beyond chance. Inliers do not tell: both motions
     * that a wall allows have about as many, and only the true one fits them to a fraction of a pixel.
     */
    private static boolean fitsBetter(Estimate rival, Estimate first, TrackTable matches, LastFrame last) {
        Pose between =
                rival.cameraFromKeyframe().times(first.cameraFromKeyframe().inverse());
        if (between.rotation().angle() < MIN_RIVAL_RADIANS) {
            return false;
        }
        double[] ofRival = closeness(rival.cameraFromKeyframe(), matches, last);
        double[] ofFirst = closeness(first.cameraFromKeyframe(), matches, last);
        double sum = 0;
        double squares = 0;
        for (int row = 0; row < matches.size(); row++) {
            double gain = (matches.mapped[row] ? 2 : 1) * (ofRival[row] - ofFirst[row]);
            sum += gain;
            squares += gain * gain;
        }
        return sum > MIN_RIVAL_GAIN_SIGMAS * Math.sqrt(squares);
    }

    /** How closely each match fits a pose, from 0 to 1. */
    private static double[] closeness(Pose pose, TrackTable matches, LastFrame last) {
        PoseProblem problem = triangulated(pose, matches, last).toProblem();
        RayError error = new RayError();
        return IntStream.range(0, problem.size())
                .mapToDouble(row -> error.linearise(pose, problem, row) / (CLOSE_FIT_SIGMAS * CLOSE_FIT_SIGMAS))
                .map(squared -> Double.isNaN(squared) ? 0 : Math.exp(-squared / 2))
                .toArray();
    }

    /** Puts each match with no landmark at the range that a pose gives it: it then tests the epipolar line alone. */
    private static TrackTable triangulated(Pose pose, TrackTable matches, LastFrame last) {
        double scene = last.sceneInverseRange();
        TrackTable ranged = matches.copy();
        for (int row = 0; row < ranged.size(); row++) {
            if (!ranged.mapped[row]) {
                double measured = TrackPoseEstimator.triangulate(pose, ranged, row);
                double believed = measured < MAX_RELATIVE_INVERSE_RANGE * scene ? measured : scene;
                ranged.inverseRange[row] = believed;
                ranged.inverseRangeSigma[row] = LandmarkRanges.UNMEASURED_RELATIVE_SIGMA * scene;
            }
        }
        return ranged;
    }

    /** The length that puts the matches at their landmarks' ranges or, with too few, at those of the nearest tracks. */
    private static double baseline(Estimate unit, LastFrame last) {
        TrackTable inliers = unit.inliers();
        TrackTable matches = inliers.mappedCount() >= MIN_SCALE_LANDMARKS ? inliers.landmarks() : inliers;
        TrackTable landmarks = last.tracks().landmarks();
        double scene = last.sceneInverseRange();
        double[] lengths = new double[matches.size()];
        for (int row = 0; row < lengths.length; row++) {
            double measured = TrackPoseEstimator.triangulate(unit.cameraFromKeyframe(), matches, row);
            double known = matches.mapped[row]
                    ? matches.inverseRange[row]
                    : landmarks.inverseRangeNear(matches.keyframeX[row], matches.keyframeY[row], scene);
            lengths[row] =
                    Double.isFinite(measured) ? measured / Math.max(MIN_RELATIVE_INVERSE_RANGE * scene, known) : 0;
        }
        return Quantiles.median(lengths);
    }
}
