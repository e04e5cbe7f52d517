package dev.loupe.api.slam;

import dev.loupe.api.feature.Matches;

/**
 * An earlier keyframe that looks like a new one. Not yet verified by geometry.
 *
 * @param score higher is more alike
 * @param matches the earlier keyframe's features as queries, the new one's as candidates; may be empty
 */
public record LoopCandidate(int keyframe, double score, Matches matches) {
    public LoopCandidate withScore(double value) {
        return new LoopCandidate(keyframe, value, matches);
    }

    public LoopCandidate withMatches(Matches value) {
        return new LoopCandidate(keyframe, score, value);
    }
}
