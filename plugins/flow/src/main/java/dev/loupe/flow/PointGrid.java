package dev.loupe.flow;

/** Finds a point within a fixed radius of a pixel, to keep points apart. A cell remembers only its last point. */
final class PointGrid {
    private final double radius;
    private final int columns;

    /** One more than the number of each cell's point, with a border of empty cells. */
    private final int[] cells;

    private final double[] pixels;
    private int size;

    PointGrid(int width, int height, double radius, int capacity) {
        this.radius = radius;
        columns = (int) (width / radius) + 3;
        cells = new int[columns * ((int) (height / radius) + 3)];
        pixels = new double[2 * capacity];
    }

    boolean isFree(double x, double y) {
        return near(x, y) < 0;
    }

    /** A point within the radius, numbered as added, or -1. */
    int near(double x, double y) {
        int centre = cellOf(x, y);
        for (int n = 0; n < 9; n++) {
            int point = cells[centre + (n / 3 - 1) * columns + n % 3 - 1] - 1;
            if (point >= 0
                    && Math.pow(pixels[2 * point] - x, 2) + Math.pow(pixels[2 * point + 1] - y, 2) < radius * radius) {
                return point;
            }
        }
        return -1;
    }

    void add(double x, double y) {
        pixels[2 * size] = x;
        pixels[2 * size + 1] = y;
        cells[cellOf(x, y)] = ++size;
    }

    private int cellOf(double x, double y) {
        return ((int) (y / radius) + 1) * columns + (int) (x / radius) + 1;
    }
}
