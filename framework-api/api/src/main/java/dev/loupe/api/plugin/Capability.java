package dev.loupe.api.plugin;

/** What a {@link Part} offers and another {@link Needs}. It may gain constants. */
public enum Capability {
    /** A descriptor of bits. */
    BINARY_DESCRIPTORS("gives binary descriptors"),
    /** A descriptor of floats. */
    FLOAT_DESCRIPTORS("gives float descriptors"),
    /** A pose solver that needs only bearing-point correspondences. */
    POSE_FROM_POINTS("poses a camera against 3D points"),
    /** A pose solver that needs only bearing-bearing correspondences. */
    POSE_FROM_BEARINGS("poses a camera against a second view"),
    /** An exporter that runs without being asked for. */
    EVERY_RUN("writes its files after every run"),
    /** A scale corrector that reads a sensor's log. The command line adds no other to a pipeline that has one. */
    TELEMETRY("measures with telemetry");

    private final String phrase;

    Capability(String phrase) {
        this.phrase = phrase;
    }

    /** Completes "a part that ...". */
    public String phrase() {
        return phrase;
    }
}
