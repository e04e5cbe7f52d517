package dev.loupe.api.input;

/** One frame is damaged, and the frames after it may be whole. */
public final class UnreadableFrameException extends InputException {
    private static final long serialVersionUID = 1L;

    private final int index;
    private final double time;

    public UnreadableFrameException(int index, double time, String message) {
        super(message);
        this.index = index;
        this.time = time;
    }

    public int index() {
        return index;
    }

    public double time() {
        return time;
    }
}
