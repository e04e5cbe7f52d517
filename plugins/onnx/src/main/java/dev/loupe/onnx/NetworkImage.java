package dev.loupe.onnx;

import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * An image as the network takes it: resized if it is very large or small, and mirrored at the right and the bottom up
 * to a whole number of strides.
 *
 * @param width of the part that shows the image
 */
record NetworkImage(byte[] grey, int width, int height, CellGrid geometry) {
    static NetworkImage of(Image image, int minPixels, int maxPixels, int stride) {
        double pixels = (double) image.width() * image.height();
        double factor = Math.sqrt(Math.max(minPixels, Math.min(maxPixels, pixels)) / pixels);
        int width = (int) Math.max(1, Math.round(factor * image.width()));
        int height = (int) Math.max(1, Math.round(factor * image.height()));
        try (Mats mats = new Mats()) {
            Mat whole = Images.view(image, mats);
            Mat fitted = mats.create();
            Mat padded = mats.create();
            int interpolation = factor > 1 ? Imgproc.INTER_CUBIC : Imgproc.INTER_AREA;
            Imgproc.resize(whole, fitted, new Size(width, height), 0, 0, interpolation);
            int bottom = Math.floorMod(-height, stride);
            Core.copyMakeBorder(fitted, padded, 0, bottom, 0, Math.floorMod(-width, stride), Core.BORDER_REFLECT);
            int columns = padded.cols() / CellGrid.CELL;
            int rows = padded.rows() / CellGrid.CELL;
            CellGrid grid =
                    new CellGrid(columns, rows, (double) image.width() / width, (double) image.height() / height);
            return new NetworkImage(OpenCv.bytes(padded), width, height, grid);
        }
    }

    /** The grey values three times over, for red, green and blue. */
    Network.Tensor tensor() {
        float[] values = new float[3 * grey.length];
        for (int i = 0; i < grey.length; i++) {
            values[i] = Byte.toUnsignedInt(grey[i]);
        }
        System.arraycopy(values, 0, values, grey.length, grey.length);
        System.arraycopy(values, 0, values, 2 * grey.length, grey.length);
        return new Network.Tensor(values, 1, 3, geometry.height(), geometry.width());
    }

    int at(int x, int y) {
        return Byte.toUnsignedInt(grey[y * geometry.width() + x]);
    }
}
