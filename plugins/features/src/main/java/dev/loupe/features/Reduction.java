package dev.loupe.features;

import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A smaller copy of an image, and the conversion of pixel positions between the two. */
record Reduction(int width, int height, double factorX, double factorY) {
    static Reduction of(Image image, double scale) {
        int width = (int) Math.max(1, Math.round(image.width() / scale));
        int height = (int) Math.max(1, Math.round(image.height() / scale));
        return new Reduction(width, height, (double) image.width() / width, (double) image.height() / height);
    }

    /** Resizes the image, or a copy of it that is not yet this small. */
    Mat apply(Mat larger, Mats mats) {
        Mat current = larger;
        // Linear interpolation aliases beyond a halving, so large reductions go in steps.
        while (current.cols() != width || current.rows() != height) {
            Mat next = mats.create();
            Size size = new Size(Math.max(width, (current.cols() + 1) / 2), Math.max(height, (current.rows() + 1) / 2));
            Imgproc.resize(current, next, size, 0, 0, Imgproc.INTER_LINEAR);
            current = next;
        }
        return current;
    }

    double fullX(double x) {
        return (x + 0.5) * factorX - 0.5;
    }

    double fullY(double y) {
        return (y + 0.5) * factorY - 0.5;
    }

    int column(double fullX) {
        return Math.max(0, Math.min(width - 1, (int) ((fullX + 0.5) / factorX)));
    }

    int row(double fullY) {
        return Math.max(0, Math.min(height - 1, (int) ((fullY + 0.5) / factorY)));
    }
}
