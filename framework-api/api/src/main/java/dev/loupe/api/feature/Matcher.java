package dev.loupe.api.feature;

/** Pairs descriptors with features. Keeps no state between calls, which may come from several threads at once. */
public interface Matcher {
    /**
     * Matches that the gate admits, in the order of their queries. No query and no candidate appears twice.
     *
     * @param queries descriptors of the same kind as the candidates'
     * @param gate where among the candidates each query's partner may lie
     */
    Matches match(Descriptors queries, Features candidates, Gate gate);

    /**
     * The same for the features of two images, with their positions and image sizes. Callers use it whenever all
     * queries come from one image, so a matcher that weighs the points' layout, as a learned one does, overrides it.
     */
    default Matches matchImages(Features queries, Features candidates, Gate gate) {
        return match(queries.descriptors(), candidates, gate);
    }
}
