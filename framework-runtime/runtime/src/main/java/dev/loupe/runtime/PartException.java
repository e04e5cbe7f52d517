package dev.loupe.runtime;

/** A part threw. The message names the part, its plugin and the frame. */
public final class PartException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public PartException(String message, Throwable cause) {
        super(message, cause);
    }
}
