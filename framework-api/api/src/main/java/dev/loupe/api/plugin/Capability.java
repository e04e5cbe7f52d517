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
    /** A scale corrector that reads sensors' logs. Unless it also names its sensor, no other is added beside it. */
    TELEMETRY("measures with telemetry"),
    /** A scale corrector that is added for a GPS log. It sets the world frame, so it stays the last of a chain. */
    SCALE_FROM_GPS("takes the scale from GPS"),
    /** A scale corrector that is added for an IMU's log. */
    SCALE_FROM_IMU("takes the scale from an IMU"),
    /** A scale corrector that is added for a log of the speed. */
    SCALE_FROM_SPEED("takes the scale from the speed"),
    /** A scale corrector that is added for known distances. */
    SCALE_FROM_DISTANCES("takes the scale from known distances"),
    /** A scale corrector whose first two options hold the correctors that it runs, in that order. */
    SCALE_CHAIN("runs two scale correctors in turn"),
    /** A tracker that poses frames in a saved map and adds nothing to it. */
    LOCALIZATION("only localises in a saved map"),
    /** A frame filter that masks what is fixed to the camera. {@code --no-auto-mask} turns it off. */
    AUTO_MASK("masks what does not move with the world"),
    /** An optimiser that also minimises a problem's {@code Residuals}, and solves for their unknowns. */
    RESIDUALS("solves a plugin's own residuals"),
    /** The part that serves when a job needs one of its kind, and the user has chosen or installed no other. */
    FALLBACK("serves where no other is chosen");

    private final String phrase;

    Capability(String phrase) {
        this.phrase = phrase;
    }

    /** Completes "a part that ...". */
    public String phrase() {
        return phrase;
    }
}
