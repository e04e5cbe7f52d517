package dev.loupe.api.feature;

import java.util.Arrays;

/** Immutable points in one image. */
public final class Keypoints {
    private static final int FIELDS = 6;

    private final float[] rows;

    private Keypoints(float[] rows) {
        this.rows = rows;
    }

    public static Builder builder() {
        return new Builder();
    }

    public int size() {
        return rows.length / FIELDS;
    }

    /** Pixels to the right of the first pixel's centre, at full resolution. */
    public float x(int i) {
        return rows[FIELDS * i];
    }

    /** Pixels below the first pixel's centre, at full resolution. */
    public float y(int i) {
        return rows[FIELDS * i + 1];
    }

    /** How many times the image was reduced where the point was found; its uncertainty in pixels grows alike. */
    public float scale(int i) {
        return rows[FIELDS * i + 2];
    }

    /** The detector's score; higher is stronger. */
    public float response(int i) {
        return rows[FIELDS * i + 3];
    }

    /** A blob's diameter in pixels; 0 if the detector measured none. */
    public float diameter(int i) {
        return rows[FIELDS * i + 4];
    }

    /** A blob's direction in radians, from the x axis towards the y axis; 0 if the detector measured none. */
    public float angle(int i) {
        return rows[FIELDS * i + 5];
    }

    /** Collects keypoints. */
    public static final class Builder {
        private float[] rows = new float[FIELDS * 1024];
        private int used;

        private Builder() {}

        public Builder add(double x, double y, double scale, double response) {
            return addBlob(x, y, scale, response, 0, 0);
        }

        /** Adds a point whose own size and direction a descriptor can use. */
        public Builder addBlob(double x, double y, double scale, double response, double diameter, double angle) {
            if (used == rows.length) {
                rows = Arrays.copyOf(rows, 2 * used);
            }
            rows[used++] = (float) x;
            rows[used++] = (float) y;
            rows[used++] = (float) scale;
            rows[used++] = (float) response;
            rows[used++] = (float) diameter;
            rows[used++] = (float) angle;
            return this;
        }

        void copy(Keypoints from, int i, int rowsDown) {
            double y = from.y(i) + (double) rowsDown;
            addBlob(from.x(i), y, from.scale(i), from.response(i), from.diameter(i), from.angle(i));
        }

        public Keypoints build() {
            return new Keypoints(Arrays.copyOf(rows, used));
        }
    }
}
