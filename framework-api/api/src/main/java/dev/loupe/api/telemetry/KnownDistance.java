package dev.loupe.api.telemetry;

import dev.loupe.api.input.InputException;

/** The straight distance between the camera's positions in two frames, which are counted from 0. */
public record KnownDistance(int from, int to, double metres) {
    public KnownDistance {
        if (from < 0 || to < 0 || from == to || !(metres > 0 && Double.isFinite(metres))) {
            throw new InputException("a distance needs two different frames and a positive number of metres, not "
                    + from + ":" + to + "=" + metres);
        }
    }
}
