package dev.loupe.flow;

import java.util.ArrayList;
import java.util.List;

/** Keeps points apart. */
final class Spacing {
    private final double cell;
    private final int columns;
    private final int[] taken;
    private final List<double[]> points = new ArrayList<>();

    Spacing(int width, int height, double distance) {
        cell = distance;
        columns = (int) (width / cell) + 3;
        taken = new int[columns * ((int) (height / cell) + 3)];
    }

    boolean isFree(double x, double y) {
        return near(x, y) < 0;
    }

    /** A point within the distance, numbered as added, or -1. A cell remembers only its last point. */
    int near(double x, double y) {
        int centre = cellOf(x, y);
        for (int n = 0; n < 9; n++) {
            int point = taken[centre + (n / 3 - 1) * columns + n % 3 - 1] - 1;
            if (point >= 0
                    && Math.pow(points.get(point)[0] - x, 2) + Math.pow(points.get(point)[1] - y, 2) < cell * cell) {
                return point;
            }
        }
        return -1;
    }

    void add(double x, double y) {
        points.add(new double[] {x, y});
        taken[cellOf(x, y)] = points.size();
    }

    private int cellOf(double x, double y) {
        return ((int) (y / cell) + 1) * columns + (int) (x / cell) + 1;
    }
}
