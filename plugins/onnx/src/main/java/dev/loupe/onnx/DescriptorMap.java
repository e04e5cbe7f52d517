package dev.loupe.onnx;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;

/** XFeat's descriptor for each cell, from which any place gets its own by bicubic interpolation. */
final class DescriptorMap {
    static final int LENGTH = 64;

    /** At this length true matches lie as near as SIFT's and BRIEF's, so the matchers' default distances serve. */
    private static final float NORM = 0.55f;

    /** The parameter of Keys's cubic kernel. */
    private static final double KEYS = -0.75;

    private final CellGrid grid;
    private final float[] cells;

    /** {@code planes} has one plane for each of the 64 numbers. */
    DescriptorMap(CellGrid grid, float[] planes) {
        this.grid = grid;
        int count = planes.length / LENGTH;
        cells = new float[planes.length];
        for (int cell = 0; cell < count; cell++) {
            for (int i = 0; i < LENGTH; i++) {
                cells[cell * LENGTH + i] = planes[i * count + cell];
            }
            rescale(cells, cell, 1);
        }
    }

    /** Gives one row a length, unless it is all zeros. */
    static void rescale(float[] rows, int row, float length) {
        double squares = 0;
        for (int i = row * LENGTH; i < (row + 1) * LENGTH; i++) {
            squares += rows[i] * rows[i];
        }
        float factor = squares > 0 ? (float) (length / Math.sqrt(squares)) : 0;
        for (int i = row * LENGTH; i < (row + 1) * LENGTH; i++) {
            rows[i] *= factor;
        }
    }

    Descriptors sample(Keypoints keypoints) {
        float[] rows = new float[LENGTH * keypoints.size()];
        for (int k = 0; k < keypoints.size(); k++) {
            interpolate(grid.columnAt(keypoints.x(k)), grid.rowAt(keypoints.y(k)), rows, k * LENGTH);
            rescale(rows, k, NORM);
        }
        return Descriptors.ofFloats(rows, LENGTH);
    }

    private void interpolate(double u, double v, float[] rows, int at) {
        int top = (int) Math.floor(v) - 1;
        int left = (int) Math.floor(u) - 1;
        for (int row = Math.max(0, top); row < Math.min(grid.rows(), top + 4); row++) {
            for (int column = Math.max(0, left); column < Math.min(grid.columns(), left + 4); column++) {
                float weight = (float) (kernel(Math.abs(u - column)) * kernel(Math.abs(v - row)));
                int cell = LENGTH * (row * grid.columns() + column);
                for (int i = 0; i < LENGTH; i++) {
                    rows[at + i] += weight * cells[cell + i];
                }
            }
        }
    }

    private static double kernel(double distance) {
        return distance <= 1
                ? ((KEYS + 2) * distance - (KEYS + 3)) * distance * distance + 1
                : KEYS * (((distance - 5) * distance + 8) * distance - 4);
    }
}
