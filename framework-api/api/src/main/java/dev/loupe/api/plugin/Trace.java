package dev.loupe.api.plugin;

/**
 * Where a part records what it does in a frame, for {@code --trace}. An entry belongs to the frame that the calling
 * thread prepares, or else to the one in the frame loop; after the last frame it is dropped. Names are shown as they
 * are. Implemented by the runtime; it may gain methods. Safe to use from any thread.
 */
public interface Trace {
    /** Records nothing. */
    Trace OFF = new Trace() {};

    /** Ask before any work that only the trace needs. Nothing else may depend on the answer. */
    default boolean isOn() {
        return false;
    }

    /** Adds to a counter, which starts at 0 in each frame. */
    default void count(String name, double amount) {}

    /** Sets this frame's value of a series. */
    default void value(String name, double value) {}

    /** Sets a few words, such as why something was decided. */
    default void note(String name, String text) {}

    /** Sets an overlay of points: an x and a y for each, in the frame's pixels. It takes over the array. */
    default void points(String name, float[] pixels) {}

    /** The same for lines: the x and y of each one's start, then of its end. */
    default void lines(String name, float[] pixels) {}
}
