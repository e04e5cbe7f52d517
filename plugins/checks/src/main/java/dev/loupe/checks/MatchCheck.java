package dev.loupe.checks;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.toolkit.LongLens;
import dev.loupe.toolkit.mapping.Covisibility;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Matches pairs of keyframes afresh: neighbours, and places that look alike but that the map has not linked. */
@Part(
        name = "matches",
        doc = "Matches neighbouring and alike keyframes afresh, and doubts poses that do not fit the matches.")
record MatchCheck(Options options, Optional<LoopDetector> places, RunContext run) implements ResultCheck {
    /** A row of windows that is matched one off covers less of the picture than this. */
    private static final double MIN_MOTION_COVERAGE = 0.25;
    /** Two walls that look alike match in less of the picture than this, since their surroundings differ. */
    private static final double MIN_SAME_PLACE_COVERAGE = 1.0 / 3;
    /** Keyframes that share more landmarks have been adjusted together. */
    private static final int MAX_UNLINKED_LANDMARKS = 10;
    /** Two cameras that see the same things are at most this many times the scene's range apart. */
    private static final double MAX_DISTANCE_IN_RANGES = 2;
    /** A long map gets this many keyframes for each further pair. */
    private static final int KEYFRAMES_PER_PAIR = 16;

    record Options(
            @Option(value = "24", min = 2, max = 100_000, doc = "How many keyframes are tried; more in a long map.")
            int keyframes,

            @Option(
                    value = "1.5",
                    min = 0,
                    max = 100,
                    doc = "The largest gap between two visits of one place, in percent of the path's extent.")
            double maxGap,

            @Option(value = FreshMatches.MATCHER, doc = "Matches the keyframes' own descriptors.")
            Matcher matcher) {}

    private record Pair(int earlier, int later, FreshMatches matches) {}

    @Inject
    MatchCheck {}

    @Override
    public List<Reason> check(Evidence evidence) {
        LargestMap largest = new LargestMap(evidence.result());
        List<Reason> reasons = new ArrayList<>(ofRevisits(largest, evidence));
        reasons.addAll(ofNeighbours(largest));
        return reasons;
    }

    private List<Reason> ofNeighbours(LargestMap largest) {
        int[] tracked = IntStream.of(largest.ownKeyframes())
                .filter(largest::isTrackedOn)
                .toArray();
        List<Loop> pairs = spread(tracked).mapToObj(id -> new Loop(id + 1, id)).toList();
        BitSet doubtful = new BitSet();
        for (Pair pair : matched(pairs, largest)) {
            if (pair.matches.contradictPoses(MIN_MOTION_COVERAGE)) {
                doubtful.set(pair.earlier, pair.later + 1);
            }
        }
        return largest.reasons(
                doubtful::get,
                frames -> Reason.doubtful(
                        "motion-contradicted",
                        "the motion in " + frames + " does not fit what the pictures show, so the path after it may be"
                                + " turned or scaled wrongly. Something large may be moving there, or the lens is not"
                                + " as assumed: mask what moves with --mask, or give a calibration with --camera"));
    }

    private List<Reason> ofRevisits(LargestMap largest, Evidence evidence) {
        List<Loop> pairs = new ArrayList<>();
        spread(largest.ownKeyframes())
                .forEach(id -> mostAlike(id, largest.map(), evidence).ifPresent(pairs::add));
        if (pairs.isEmpty()) {
            return List.of();
        }
        double maxGap = options.maxGap() / 100 * largest.extent();
        List<Pair> contradicted = matched(pairs, largest).stream()
                .filter(pair -> pair.matches.contradictPoses(MIN_SAME_PLACE_COVERAGE) && gap(pair, largest) > maxGap)
                .toList();
        if (contradicted.isEmpty()) {
            return List.of();
        }
        Pair clearest = contradicted.stream()
                .max(Comparator.comparingInt(pair -> pair.matches.count()))
                .orElseThrow();
        // Nothing tells where on the way between the two visits the error arose, or which of them is right.
        return largest.reasons(
                id -> true,
                frames -> Reason.doubtful(
                        "revisit-contradicted",
                        "frames " + largest.frameOf(clearest.earlier) + " and " + largest.frameOf(clearest.later)
                                + " show the same place, but their poses do not agree with that. The path has drifted"
                                + " or bent between them, often from a wrong lens, unless the place has an exact"
                                + " twin: give a calibration with --camera, or try loupe refine on the map"));
    }

    /** At least this far must one of the two cameras move, to see what the other sees. */
    private static double gap(Pair pair, LargestMap largest) {
        double range = IntStream.of(pair.earlier, pair.later)
                .mapToDouble(largest::sceneRange)
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        double distance = largest.centre(pair.earlier).distanceTo(largest.centre(pair.later));
        // Through a long lens, a long way round the scene changes the picture little.
        double narrowing = largest.map()
                .cameraOf(pair.later)
                .model()
                .map(LongLens::narrowing)
                .orElse(1.0);
        return Math.max(
                pair.matches.misfitRadians() * range / (narrowing * narrowing),
                distance - MAX_DISTANCE_IN_RANGES * range);
    }

    private Optional<Loop> mostAlike(int id, MapView map, Evidence evidence) {
        if (places.isEmpty()) {
            return Optional.empty();
        }
        Keyframe keyframe = map.keyframe(id);
        Optional<Frame> picture = places.get().readsImages() ? evidence.picture(id) : Optional.empty();
        Frame frame = picture.orElseGet(() -> new Frame(keyframe.frame(), keyframe.time(), black(keyframe.features())));
        Map<Integer, Integer> shared = Covisibility.of(map, id);
        return places
                .get()
                .recognise(
                        frame,
                        keyframe.features(),
                        other -> Math.abs(other - id) > 2
                                && map.mapOf(other) == map.mapOf(id)
                                && shared.getOrDefault(other, 0) <= MAX_UNLINKED_LANDMARKS)
                .stream()
                .findFirst()
                .map(place -> new Loop(id, place.keyframe()));
    }

    private static Image black(Features features) {
        int width = Math.max(1, features.imageWidth());
        int height = Math.max(1, features.imageHeight());
        return Image.of(new byte[width * height], width, height);
    }

    /** Both ends are among them, where a path most often returns. */
    private IntStream spread(int[] keyframes) {
        return Spread.over(keyframes.length, options.keyframes() + keyframes.length / KEYFRAMES_PER_PAIR)
                .map(n -> keyframes[n]);
    }

    private List<Pair> matched(List<Loop> pairs, LargestMap largest) {
        IntFunction<Pair> match = n -> {
            int a = pairs.get(n).keyframe();
            int b = pairs.get(n).matchedKeyframe();
            return new Pair(Math.min(a, b), Math.max(a, b), FreshMatches.of(largest, a, b, options.matcher()));
        };
        return largest.map().allowsConcurrentReads()
                ? run.map("check matches", pairs.size(), match)
                : IntStream.range(0, pairs.size()).mapToObj(match).toList();
    }
}
