package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The few operations on whole images that inputs need. */
public final class Pixels {
    private Pixels() {}

    private static Mat view(Image image, Mats mats) {
        OpenCv.load();
        return mats.own(OpenCv.view(mats.keep(image)));
    }

    static boolean isBlack(Image image) {
        try (Mats mats = new Mats()) {
            return Core.countNonZero(view(image, mats)) == 0;
        }
    }

    static Image white(int width, int height) {
        byte[] white = new byte[width * height];
        Arrays.fill(white, (byte) 255);
        return Image.of(white, width, height);
    }

    static Image darker(Image a, Image b) {
        try (Mats mats = new Mats()) {
            Mat first = view(a, mats);
            Mat both = mats.create();
            Core.min(first, view(b, mats), both);
            return OpenCv.toImage(both);
        }
    }

    /** The mean of each block of pixels; what is left at the right and bottom is cut off. */
    public static Image reduce(Image image, int factor) {
        try (Mats mats = new Mats()) {
            return OpenCv.toImage(reduce(view(image, mats), factor, mats));
        }
    }

    /** Black where any pixel of the block is. */
    static Image reduceMask(Image mask, int factor) {
        try (Mats mats = new Mats()) {
            Mat whole = view(mask, mats);
            Mat open = mats.create();
            Imgproc.threshold(whole, open, 0, 255, Imgproc.THRESH_BINARY);
            Imgproc.threshold(reduce(open, factor, mats), open, 254, 255, Imgproc.THRESH_BINARY);
            return OpenCv.toImage(open);
        }
    }

    public static Photo reduce(Photo photo, int factor) {
        try (Mats mats = new Mats()) {
            return OpenCv.toPhoto(reduce(mats.own(OpenCv.toMat(photo)), factor, mats));
        }
    }

    private static Mat reduce(Mat whole, int factor, Mats mats) {
        int width = whole.cols() / factor;
        int height = whole.rows() / factor;
        Mat reduced = mats.create();
        Imgproc.resize(
                mats.own(whole.submat(0, height * factor, 0, width * factor)),
                reduced,
                new Size(width, height),
                0,
                0,
                Imgproc.INTER_AREA);
        return reduced;
    }

    /** Whether the right edge goes on at the left one: the two columns differ about as little as neighbours do, and far less than others. */
    static boolean wrapsRound(Image image) {
        int last = image.width() - 1;
        double seam = difference(image, 0, last);
        return seam < 2 * Math.max(difference(image, 0, 1), difference(image, last - 1, last)) + 1
                && 3 * seam < Math.min(difference(image, 0, last / 8), difference(image, last - last / 8, last))
                && Math.max(difference(image, 0, 1), difference(image, last - 1, last)) > 0.3;
    }

    private static double difference(Image image, int column, int other) {
        return IntStream.range(0, image.height())
                .map(row -> Math.abs(image.at(column, row) - image.at(other, row)))
                .average()
                .orElse(0);
    }

    /** Mirrors a mask, turns it clockwise, and stretches it to a size. */
    public static Image present(Image mask, boolean mirrored, int quarterTurns, int width, int height) {
        try (Mats mats = new Mats()) {
            Mat shown = mats.own(view(mask, mats).clone());
            if (mirrored) {
                Core.flip(shown, shown, 1);
            }
            for (int turn = 0; turn < quarterTurns; turn++) {
                Mat turned = mats.create();
                Core.rotate(shown, turned, Core.ROTATE_90_CLOCKWISE);
                shown = turned;
            }
            Imgproc.resize(shown, shown, new Size(width, height), 0, 0, Imgproc.INTER_NEAREST_EXACT);
            return OpenCv.toImage(shown);
        }
    }

    /** The row-major values of the {@linkplain #reduce(Image, int) reduced} image. */
    static byte[] reducedValues(Image image, int factor) {
        try (Mats mats = new Mats()) {
            return OpenCv.bytes(reduce(view(image, mats), factor, mats));
        }
    }

    /** The mean square of the Laplacian, at a size of at most so many pixels. */
    public static double sharpness(Image image, double pixels) {
        try (Mats mats = new Mats()) {
            Mat edges = mats.create();
            Imgproc.Laplacian(OpenCv.shrink(view(image, mats), pixels, mats), edges, CvType.CV_16S, 3);
            return Core.norm(edges, Core.NORM_L2SQR) / edges.total();
        }
    }

    /** Of two images of one size, from -1 to 1. Fine detail does not count. */
    public static double correlation(Image a, Image b) {
        try (Mats mats = new Mats()) {
            Mat score = mats.create();
            Imgproc.matchTemplate(
                    OpenCv.shrink(view(a, mats), 3e4, mats),
                    OpenCv.shrink(view(b, mats), 3e4, mats),
                    score,
                    Imgproc.TM_CCOEFF_NORMED);
            return score.get(0, 0)[0];
        }
    }
}
