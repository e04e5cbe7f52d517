package dev.loupe.toolkit.tracking;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;

/** Follows one view's features from frame to frame, each in a window round where it was last seen. */
final class FeatureTracks {
    private final FrameFeatures first;
    private final double[] lastBearings;
    private Descriptors lastDescriptors;

    FeatureTracks(FrameFeatures first) {
        this.first = first;
        lastDescriptors = first.features().descriptors();
        lastBearings = new double[3 * first.features().size()];
        for (int i = 0; i < first.features().size(); i++) {
            first.features().bearing(i).store(lastBearings, i);
        }
    }

    FrameFeatures first() {
        return first;
    }

    /** The first view's features as queries, matched to a later view's. */
    Matches follow(Features current, Matcher matcher, double radius) {
        Matches matches = matcher.match(
                lastDescriptors, current, radius < Math.PI ? Gate.window(lastBearings.clone(), radius) : Gate.none());
        int[] partner = matches.candidateOfQuery(lastDescriptors.size());
        for (int m = 0; m < matches.size(); m++) {
            current.bearing(matches.candidate(m)).store(lastBearings, matches.query(m));
        }
        Descriptors earlier = lastDescriptors;
        lastDescriptors = earlier.gather(
                partner.length,
                i -> partner[i] < 0 ? earlier : current.descriptors(),
                i -> partner[i] < 0 ? i : partner[i]);
        return matches;
    }
}
