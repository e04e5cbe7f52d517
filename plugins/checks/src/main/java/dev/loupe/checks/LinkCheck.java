package dev.loupe.checks;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.toolkit.mapping.Covisibility;
import jakarta.inject.Inject;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the largest {@link RigidBody} of a map. Whatever lies outside it hangs on too little. */
@Part(name = "links", doc = "Doubts stretches that hang on a few landmarks, or on one recognition of a place.")
record LinkCheck(Options options) implements ResultCheck {
    /** A stretch that tracking did not reach is believed if so many of its keyframes are supported at once. */
    private static final int MIN_RECOGNISED_KEYFRAMES = 3;
    /** Or if fresh matches that fit cover this share of a picture. */
    private static final double MIN_CONFIRMING_COVERAGE = 0.25;

    record Options(
            @Option(
                    value = "12",
                    min = 3,
                    max = 10_000,
                    doc = "The fewest landmarks of the rest of the map by which a keyframe must be held.")
            int minLandmarks,

            @Option(value = FreshMatches.MATCHER, doc = "Matches the keyframes' own descriptors.")
            Matcher matcher) {}

    @Inject
    LinkCheck {}

    @Override
    public List<Reason> check(Evidence evidence) {
        LargestMap largest = new LargestMap(evidence.result());
        BitSet core = core(largest);
        IntPredicate loose = id -> !core.get(id) && !largest.isRotationOnly(id);
        // Where most of the map is loose, nothing shows that the rest is the part that is right.
        boolean inPieces = 2 * IntStream.of(largest.keyframes()).filter(loose).count() > largest.keyframes().length;
        return largest.reasons(
                inPieces ? id -> true : loose,
                frames -> Reason.doubtful(
                        "weak-link",
                        (inPieces
                                        ? "the path through " + frames + " is made of pieces that share very little"
                                        : "very little ties " + frames + " to the rest of the path")
                                + ", so place, direction and scale may jump there. The pictures overlap too little or"
                                + " show too little detail: film that part more slowly, or use more of its frames"));
    }

    private BitSet core(LargestMap largest) {
        BitSet covered = new BitSet();
        BitSet core = new BitSet();
        for (int seed : largest.keyframes()) {
            if (!covered.get(seed)) {
                BitSet members = bodyOf(seed, largest);
                covered.or(members);
                core = members.cardinality() > core.cardinality() ? members : core;
            }
        }
        return core;
    }

    private BitSet bodyOf(int seed, LargestMap largest) {
        RigidBody body = new RigidBody(largest, options.minLandmarks());
        body.grow(seed);
        closest(seed, largest, id -> Math.abs(id - seed) == 1).ifPresent(body::grow);
        Set<List<Integer>> tried = new HashSet<>();
        for (int size = 0; size < body.members().cardinality(); ) {
            size = body.members().cardinality();
            for (int id : body.waiting()) {
                if (!body.members().get(id)
                        && (isRecognisedOften(id, body, largest) || isConfirmed(id, body, largest, tried))) {
                    body.grow(id);
                }
            }
        }
        return body.members();
    }

    private static boolean isRecognisedOften(int keyframe, RigidBody body, LargestMap largest) {
        int count = body.supports(keyframe) ? 1 : 0;
        for (int id = keyframe; count < MIN_RECOGNISED_KEYFRAMES && largest.isTrackedOn(id); id++) {
            count += body.supports(id + 1) && !body.members().get(id + 1) ? 1 : 0;
        }
        return count >= MIN_RECOGNISED_KEYFRAMES;
    }

    private boolean isConfirmed(int keyframe, RigidBody body, LargestMap largest, Set<List<Integer>> tried) {
        Optional<Integer> partner = closest(keyframe, largest, body.members()::get);
        if (partner.isEmpty() || !tried.add(List.of(keyframe, partner.get()))) {
            return false;
        }
        FreshMatches matches = FreshMatches.of(largest, keyframe, partner.get(), options.matcher());
        return matches.coverage() >= MIN_CONFIRMING_COVERAGE && matches.fitPoses();
    }

    /** Of some keyframes, the one that shares the most landmarks with this one. */
    private static Optional<Integer> closest(int keyframe, LargestMap largest, IntPredicate among) {
        return Covisibility.of(largest.map(), keyframe).entrySet().stream()
                .filter(other -> among.test(other.getKey()))
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }
}
