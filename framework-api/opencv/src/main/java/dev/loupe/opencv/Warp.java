package dev.loupe.opencv;

import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A smooth change of an image's geometry, such as from one lens to another. It is computed on a coarse grid and
 * interpolated, since a camera model is too slow for every pixel. Immutable.
 */
public final class Warp {
    /** Says where the warped image takes its pixels from. */
    @FunctionalInterface
    public interface Source {
        /** Writes the source image's x and y for a place in the warped image, which may lie a cell outside it. */
        void locate(double x, double y, double[] pixel);
    }

    private final int width;
    private final int height;
    private final int cell;
    private final int columns;
    private final float[] grid;

    /** For a warped image of {@code width} by {@code height} pixels, with {@code cell} pixels between grid points. */
    public Warp(int width, int height, int cell, Source source) {
        this.width = width;
        this.height = height;
        this.cell = cell;
        // One more cell on each side, since enlarging does not extrapolate.
        columns = (width + cell - 1) / cell + 2;
        int rows = (height + cell - 1) / cell + 2;
        grid = new float[2 * columns * rows];
        double[] pixel = new double[2];
        for (int row = 0, i = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                source.locate((column - 0.5) * cell - 0.5, (row - 0.5) * cell - 0.5, pixel);
                grid[i++] = (float) pixel[0];
                grid[i++] = (float) pixel[1];
            }
        }
    }

    /** The warped image. {@code interpolation} and {@code border} are those of {@link Imgproc#remap}. */
    public Mat apply(Mat image, int interpolation, int border, Mats mats) {
        Mat coarse = mats.own(new Mat(grid.length / 2 / columns, columns, CvType.CV_32FC2));
        coarse.put(0, 0, grid);
        Mat fine = mats.create();
        Imgproc.resize(coarse, fine, new Size(), cell, cell, Imgproc.INTER_LINEAR);
        Mat places = mats.own(fine.submat(cell, cell + height, cell, cell + width));
        Mat warped = mats.create();
        Imgproc.remap(image, warped, places, mats.create(), interpolation, border);
        return warped;
    }
}
