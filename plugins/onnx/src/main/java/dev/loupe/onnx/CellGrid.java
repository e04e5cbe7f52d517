package dev.loupe.onnx;

/**
 * The network's output grid, and where it lies in the original image.
 *
 * @param stretchX the original's pixels for one of the network's
 */
record CellGrid(int columns, int rows, double stretchX, double stretchY) {
    /** The side of a cell, in the network's pixels. */
    static final int CELL = 8;

    int width() {
        return CELL * columns;
    }

    int height() {
        return CELL * rows;
    }

    double imageX(double x) {
        return (x + 0.5) * stretchX - 0.5;
    }

    double imageY(double y) {
        return (y + 0.5) * stretchY - 0.5;
    }

    /** The column at an original pixel, with the cells' centres at whole numbers, as in the network's training. */
    double columnAt(double imageX) {
        return ((imageX + 0.5) / stretchX - 0.5) * columns / (width() - 1) - 0.5;
    }

    double rowAt(double imageY) {
        return ((imageY + 0.5) / stretchY - 0.5) * rows / (height() - 1) - 0.5;
    }
}
