package dev.loupe.refinement;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.loops.Drift;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;

/** Verifies a revisit, and asks a neighbouring keyframe to agree before the map is moved for it. */
record Confirmation(Work work) {
    static final int GRAPH_STEPS = 30;

    private static final int NEIGHBOURS = 4;
    private static final Image NO_PICTURE = Image.of(new byte[1], 1, 1);

    /** A detector that works on pictures of its own finds nothing here, and the keyframes' poses must do. */
    static List<LoopCandidate> recognise(LoopDetector detector, Keyframe keyframe, IntPredicate eligible) {
        return detector.recognise(withoutPicture(keyframe), keyframe.features(), eligible);
    }

    static Frame withoutPicture(Keyframe keyframe) {
        return new Frame(keyframe.frame(), keyframe.time(), NO_PICTURE);
    }

    /** Leaves the matching to the verifier. */
    static LoopCandidate unmatched(int unusedKeyframe, int other) {
        return new LoopCandidate(other, 0, Matches.NONE);
    }

    Optional<Revisit> verify(int keyframe, LoopCandidate candidate) {
        return work.verifier()
                .verify(
                        work.store().keyframe(keyframe),
                        candidate,
                        work.options().solver(),
                        work.options().minInliers())
                .map(revisit -> Drift.steadied(revisit, work.store()))
                .filter(revisit -> Drift.explains(revisit, work.store()));
    }

    /** {@code pairing} makes the candidate for a keyframe and an earlier one. */
    boolean confirms(Revisit revisit, BiFunction<Integer, Integer, LoopCandidate> pairing) {
        return Arrays.stream(work.store().neighbourhood(revisit.keyframe(), 1 + NEIGHBOURS))
                .skip(1)
                .anyMatch(other -> verify(other, pairing.apply(other, revisit.matched()))
                        .filter(second -> Drift.agree(second, revisit, work.store()))
                        .isPresent());
    }
}
