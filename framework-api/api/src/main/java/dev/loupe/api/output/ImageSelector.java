package dev.loupe.api.output;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import java.util.List;

/** Chooses the frames that become {@link RunResult#posedImages}: from each of its groups, the one that scores best. */
public interface ImageSelector {
    /** A frame with a pose and a picture. Implemented by the runtime; it may gain methods. */
    interface Candidate {
        /** The same number for all frames of one recording, which follow each other in their order. */
        int recording();

        /** The id of its nearest keyframe. */
        int keyframe();

        Pose worldFromCamera();
    }

    /**
     * Makes {@code count} groups, none of them empty. They keep the candidates' order, and need not use them all: only
     * those in a group are decoded.
     *
     * @param count from 1 to the number of candidates
     */
    List<List<Candidate>> groups(List<Candidate> candidates, int count);

    /** How good a frame is, at its full size; higher is better. Called on any one thread. */
    double score(Image image);
}
