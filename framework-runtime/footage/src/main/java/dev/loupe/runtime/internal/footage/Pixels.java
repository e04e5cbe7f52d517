package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The few operations on whole images that inputs need. */
public final class Pixels {
    private static final double CORRELATED_PIXELS = 3e4;

    private Pixels() {}

    static boolean isBlack(Image image) {
        try (Mats mats = new Mats()) {
            return Core.countNonZero(Images.view(image, mats)) == 0;
        }
    }

    /** All white if the frame has none. */
    static Image maskOf(Frame frame) {
        return frame.mask().orElseGet(() -> {
            byte[] white = new byte[frame.image().width() * frame.image().height()];
            Arrays.fill(white, (byte) 255);
            return Image.of(white, frame.image().width(), frame.image().height());
        });
    }

    /** Whether the first and last columns differ about as little as neighbours do, and far less than others. */
    static boolean wrapsRound(Image image) {
        int last = image.width() - 1;
        double seam = difference(image, 0, last);
        double neighbours = Math.max(difference(image, 0, 1), difference(image, last - 1, last));
        double others = Math.min(difference(image, 0, last / 8), difference(image, last - last / 8, last));
        return seam < 2 * neighbours + 1 && 3 * seam < others && neighbours > 0.3;
    }

    private static double difference(Image image, int column, int other) {
        return IntStream.range(0, image.height())
                .map(row -> Math.abs(image.at(column, row) - image.at(other, row)))
                .average()
                .orElse(0);
    }

    /** Mirrors a mask, turns it clockwise, and stretches it to a size. */
    static Image present(Image mask, boolean mirrored, int quarterTurns, int width, int height) {
        try (Mats mats = new Mats()) {
            Mat shown = mats.own(Images.view(mask, mats).clone());
            if (mirrored) {
                Core.flip(shown, shown, 1);
            }
            for (int turn = 0; turn < quarterTurns; turn++) {
                Core.rotate(shown, shown, Core.ROTATE_90_CLOCKWISE);
            }
            Imgproc.resize(shown, shown, new Size(width, height), 0, 0, Imgproc.INTER_NEAREST_EXACT);
            return OpenCv.toImage(shown);
        }
    }

    /** Of two images of one size, from -1 to 1. Fine detail does not count. */
    public static double correlation(Image a, Image b) {
        try (Mats mats = new Mats()) {
            Mat score = mats.create();
            Mat first = OpenCv.shrink(Images.view(a, mats), CORRELATED_PIXELS, mats);
            Mat second = OpenCv.shrink(Images.view(b, mats), CORRELATED_PIXELS, mats);
            Imgproc.matchTemplate(first, second, score, Imgproc.TM_CCOEFF_NORMED);
            return score.get(0, 0)[0];
        }
    }

    /** The outline of the largest white region, pixel by pixel, without threads and specks; empty if there is none. */
    static List<Point> largestOutline(Mat white, Mats mats) {
        Mat solid = mats.create();
        Imgproc.morphologyEx(white, solid, Imgproc.MORPH_OPEN, mats.own(Mat.ones(5, 5, CvType.CV_8U)));
        List<MatOfPoint> outlines = new ArrayList<>();
        Imgproc.findContours(solid, outlines, mats.create(), Imgproc.RETR_EXTERNAL, Imgproc.CHAIN_APPROX_NONE);
        outlines.forEach(mats::own);
        return outlines.stream()
                .max(Comparator.comparingDouble(Imgproc::contourArea))
                .map(MatOfPoint::toList)
                .orElse(List.of());
    }

    /** The share of a picture that is not black. */
    static double share(Mat white) {
        return (double) Core.countNonZero(white) / white.total();
    }
}
