package dev.loupe.loops;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.tracking.LocalMap;
import jakarta.inject.Inject;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Tests a candidate by posing the new keyframe against the earlier one's landmarks. */
@Part(
        name = "pnp",
        doc =
                "Poses the keyframe against the other place's landmarks, takes the scale from their ranges, and checks that what should be visible is.")
final class PnpVerifier implements LoopVerifier {

    private static final int LOCAL_MAP_KEYFRAMES = 10;
    private static final int MIN_ROUGH_INLIERS = 15;
    private static final double[] SEARCH_RADII_PIXELS = {10, 4};
    private static final int MIN_SCALE_LANDMARKS = 12;
    /** The most by which the middle half of the landmarks may disagree about the scale. */
    private static final double MAX_SCALE_SPREAD = 1.25;

    /** Farther points say little of the scale. In ranges of the scene. */
    private static final double MAX_RELIABLE_RANGES = 1.5;

    record Options(
            @Option(
                    value = "true",
                    doc =
                            "Also require that the two maps' 3D points agree on one scale. Without it the pose from 2D-3D matches decides alone, as in Lim, Lim and Kim.")
            boolean checkRanges) {}

    private final Options options;
    private final MapView map;
    private final Matcher matcher;
    private final CameraModel runCamera;

    @Inject
    PnpVerifier(Options options, MapView map, Matcher matcher, CameraModel camera) {
        this.options = options;
        this.map = map;
        this.matcher = matcher;
        runCamera = camera;
    }

    @Override
    public Optional<Revisit> verify(Keyframe keyframe, LoopCandidate candidate, PoseSolver solver, int minInliers) {
        return verify(keyframe, runCamera, candidate, solver, minInliers);
    }

    @Override
    public Optional<Revisit> verify(
            Keyframe keyframe, CameraModel camera, LoopCandidate candidate, PoseSolver solver, int minInliers) {
        Features features = keyframe.features();
        Matches given = candidate.matches().size() > 0
                ? candidate.matches()
                : matcher.matchImages(map.keyframe(candidate.keyframe()).features(), features, Gate.none());
        Matches mapped = given.filter(m -> map.landmarkAt(candidate.keyframe(), given.query(m)) != MapView.NONE);
        if (mapped.size() < MIN_ROUGH_INLIERS) {
            return Optional.empty();
        }
        PoseProblem problem = PoseProblem.ofPoints(mapped, pointsOf(candidate.keyframe()), features);
        var rough = solver.solve(problem).withInliers(MIN_ROUGH_INLIERS).orElse(null);
        if (rough == null) {
            return Optional.empty();
        }
        LocalMap old = new LocalMap(map, map.window(candidate.keyframe(), LOCAL_MAP_KEYFRAMES, 0), camera);
        if (old.window().placeOf(keyframe.id()) >= 0) {
            // A link made since the candidate was named has joined the two already.
            return Optional.empty();
        }
        // The candidate's own matches stay, since they may come from a descriptor that bears more than the map's does.
        Matches own = old.ofLandmarks(map, mapped.filter(rough::isInlier));
        LocalMap.Localization fix = new LocalMap.Localization(rough.cameraFromReference(), own);
        for (double radius : SEARCH_RADII_PIXELS) {
            Pose pose = fix.cameraFromWindow();
            Matches near = old.search(pose, features, radius, matcher);
            Matches all = union(own, near, old.window().landmarkCount());
            fix = old.locate(all, features, Optional.of(pose), solver, minInliers)
                    .orElse(null);
            if (fix == null) {
                return Optional.empty();
            }
        }
        boolean twoMaps = map.mapOf(keyframe.id()) != map.mapOf(candidate.keyframe());
        return old.passesVisibilityCheck(fix, features, twoMaps) ? measure(keyframe.id(), old, fix) : Optional.empty();
    }

    @Override
    public boolean allowsConcurrentCalls() {
        return true;
    }

    /** The point, in a keyframe's own frame, of each of its features that has a landmark. */
    private IntFunction<Vec3> pointsOf(int keyframe) {
        Window window = map.window(keyframe, 1, 0);
        IntIntHashMap place = new IntIntHashMap();
        IntStream.range(0, window.landmarkCount()).forEach(i -> place.put(window.landmark(i), i));
        return feature -> window.point(place.get(map.landmarkAt(keyframe, feature)));
    }

    private static Matches union(Matches first, Matches second, int queries) {
        int[] partner = first.candidateOfQuery(queries);
        BitSet taken = new BitSet();
        IntStream.range(0, first.size()).map(first::candidate).forEach(taken::set);
        for (int m = 0; m < second.size(); m++) {
            if (partner[second.query(m)] < 0 && !taken.get(second.candidate(m))) {
                partner[second.query(m)] = second.candidate(m);
            }
        }
        return Matches.of(partner);
    }

    /** Adds the change of scale: the ratio of the ranges at which the old and the new map have the same points. */
    private Optional<Revisit> measure(int keyframe, LocalMap old, LocalMap.Localization fix) {
        Window window = old.window();
        Matches inliers = fix.inliers();
        double sceneRange = old.medianRange(fix);
        IntFunction<Vec3> own = pointsOf(keyframe);
        DoubleArrayList ratios = new DoubleArrayList();
        for (int m = 0; m < inliers.size(); m++) {
            double range =
                    fix.cameraFromWindow().apply(window.point(inliers.query(m))).norm();
            if (map.landmarkAt(keyframe, inliers.candidate(m)) != MapView.NONE
                    && range < MAX_RELIABLE_RANGES * sceneRange) {
                ratios.add(range / own.apply(inliers.candidate(m)).norm());
            }
        }
        double[] scales = ratios.toArray();
        Pose windowFromKeyframe = fix.cameraFromWindow().inverse();
        IntToDoubleFunction distance =
                i -> window.windowFromKeyframe(i).translation().distanceTo(windowFromKeyframe.translation());
        int nearest = IntStream.range(0, window.coreSize())
                .boxed()
                .min(Comparator.comparingDouble(distance::applyAsDouble))
                .orElseThrow();
        boolean agree = scales.length >= MIN_SCALE_LANDMARKS
                && Quantiles.of(scales, 0.75) <= MAX_SCALE_SPREAD * Quantiles.of(scales, 0.25);
        boolean oneMap = map.mapOf(keyframe) == map.mapOf(window.keyframe(0));
        if (options.checkRanges() ? !agree : scales.length == 0 && !oneMap) {
            return Optional.empty();
        }
        double scale = scales.length > 0
                ? Quantiles.median(scales)
                : map.worldFromKeyframe(keyframe).scale()
                        / map.worldFromKeyframe(window.keyframe(0)).scale();
        Similarity matchedFromWindow = window.windowFromKeyframe(nearest).inverse();
        return Optional.of(new Revisit(
                keyframe,
                window.keyframe(nearest),
                matchedFromWindow.times(windowFromKeyframe.toSimilarity().withScale(scale)),
                old.landmarksOf(fix),
                fix.features(),
                sceneRange * matchedFromWindow.scale()));
    }
}
