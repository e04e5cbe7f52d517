package dev.loupe.runtime;

import org.jspecify.annotations.NullMarked;

/** A part threw. The message names the part, its plugin and the frame. */
@NullMarked
public final class PartException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public PartException(String message, Throwable cause) {
        super(message, cause);
    }
}
