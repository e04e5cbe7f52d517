package dev.loupe.tardif;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.Triangulation;
import dev.loupe.toolkit.tracking.FrameFeatures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Section IV-C of the paper: follows frames from a first view until one is a keyframe, and maps the two. */
final class MapInitialization {
    /** Frames wait for the map that gives them their positions. */
    private static final int MAX_WAITING_FRAMES = 100;

    /** A match shows translation when its rays part by this much. */
    private static final double MIN_PARALLAX_SIGMAS = 6;

    /** A new map, and the poses in it so far. */
    record Start(Structure structure, List<FramePose> poses) {}

    private final MapStore store;
    private final CameraModel camera;
    private final PoseSolver solver;
    private final Initializer initializer;
    private final TardifOptions options;
    private final GuidedMatching matching;
    private final Deque<Pairing> waiting = new ArrayDeque<>();
    private @Nullable FrameFeatures first;
    private int mostFeatures;
    private boolean everPaired;

    MapInitialization(
            MapStore store,
            CameraModel camera,
            Matcher matcher,
            PoseSolver solver,
            Initializer initializer,
            TardifOptions options) {
        this.initializer = initializer;
        this.store = store;
        this.camera = camera;
        matching = new GuidedMatching(matcher, camera, options);
        this.solver = solver;
        this.options = options;
    }

    /** Null until a map starts. */
    @Nullable
    Start offer(FrameFeatures view, boolean mayStart) {
        mostFeatures = Math.max(mostFeatures, view.features().size());
        Pairing pairing =
                first == null ? null : matching.pair(first.features(), view).orElse(null);
        if (first == null || pairing == null) {
            reset();
            first = view;
            return null;
        }
        everPaired = true;
        if (mayStart
                && pairing.motion(options.keyframeShare()) >= options.keyframeMotion()
                && initialize(pairing) instanceof Initializer.Start moved) {
            return start(first, view, pairing.refined(moved.laterFromFirst(), moved.inliers()::get));
        }
        if (waiting.size() == MAX_WAITING_FRAMES) {
            waiting.removeFirst();
        }
        waiting.add(pairing);
        return null;
    }

    private Initializer.Outcome initialize(Pairing pairing) {
        PoseProblem pairs = PoseProblem.ofBearings(pairing.matches(), pairing.earlier(), pairing.later());
        BitSet all = new BitSet();
        all.set(0, pairs.size());
        // Guided matching has solved for the motion already.
        PoseSolver solved = problem -> new PoseEstimate.Found(pairing.laterFromEarlier(), all, 0, 0);
        double parallax = MIN_PARALLAX_SIGMAS * Quantiles.median(pairs.size(), pairs::sigma);
        // Wrong matches along their epipolar lines have parallax too, so a good share must.
        int minWidePairs = Math.max(options.minMatches(), pairs.size() / 4);
        return initializer.initialize(
                new Initializer.Views(pairs, List.of(), solved, parallax, minWidePairs, options.minMatches(), false));
    }

    private Start start(FrameFeatures from, FrameFeatures to, Pairing pairing) {
        Pose firstFromSecond = pairing.laterFromEarlier().inverse();
        int firstId = store.startMap(from.frame(), from.features());
        int secondId = store.addKeyframe(to.frame(), to.features(), firstId, firstFromSecond);
        Structure structure = new Structure(store, firstId, options);
        Matches matches = pairing.forStructure(camera);
        structure.extend(matches, secondId);
        List<FramePose> poses =
                new ArrayList<>(List.of(new FramePose(from.index(), firstId, Pose.IDENTITY, matches.size())));
        Features earlier = from.features();
        Features later = to.features();
        int[] partner = matches.candidateOfQuery(earlier.size());
        IntFunction<Vec3> point = i -> partner[i] < 0
                ? Vec3.NONE
                : Triangulation.twoView(firstFromSecond, later.bearing(partner[i]), earlier.bearing(i));
        for (Pairing between : waiting) {
            between.locate(firstId, point, solver, options.minInliers()).ifPresent(poses::add);
        }
        poses.add(new FramePose(to.index(), secondId, Pose.IDENTITY, matches.size()));
        reset();
        return new Start(structure, poses);
    }

    void reset() {
        first = null;
        waiting.clear();
    }

    String whyNoMap() {
        if (mostFeatures < options.minMatches()) {
            return "the frames have too little texture: " + mostFeatures + " features at most";
        }
        return everPaired
                ? "there was too little parallax: the camera must move, not only stand or turn"
                : "no two frames in a row have enough in common";
    }
}
