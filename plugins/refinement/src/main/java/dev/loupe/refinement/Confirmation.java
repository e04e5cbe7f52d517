package dev.loupe.refinement;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.Drift;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;

/** Verifies a revisit, and asks a neighbouring keyframe to agree before the map is moved for it. */
record Confirmation(Work work) {
    static final int GRAPH_STEPS = 30;

    private static final int NEIGHBOURS = 4;
    private static final Image NO_PICTURE = Image.of(new byte[1], 1, 1);

    /** The frame to ask a loop detector about. Decoding every keyframe's picture would cost more than recognising it by its features. */
    static Frame frameFor(Optional<LoopDetector> detector, Work work, Keyframe keyframe) {
        return detector.filter(LoopDetector::readsImages)
                .flatMap(any -> work.recording().picture(keyframe.id()))
                .orElseGet(() -> new Frame(keyframe.frame(), keyframe.time(), NO_PICTURE));
    }

    /** Leaves the matching to the verifier. */
    static LoopCandidate unmatched(int unusedKeyframe, int other) {
        return new LoopCandidate(other, 0, Matches.NONE);
    }

    Optional<Revisit> verify(int keyframe, LoopCandidate candidate) {
        return work.areApartOnEarth(keyframe, candidate.keyframe())
                ? Optional.empty()
                : measure(keyframe, candidate)
                        .map(revisit -> Drift.steadied(revisit, work.store()))
                        .filter(revisit -> Drift.explains(revisit, work.store()));
    }

    /** By geometry alone. */
    Optional<Revisit> measure(int keyframe, LoopCandidate candidate) {
        return work.verifier()
                .verify(
                        work.store().keyframe(keyframe),
                        work.camera(keyframe),
                        candidate,
                        work.options().solver(),
                        work.options().minInliers());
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
