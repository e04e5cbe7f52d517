package dev.loupe.cli.calibrate;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.MatOfPoint3f;
import org.opencv.core.Point;
import org.opencv.core.Point3;
import org.opencv.core.Size;
import org.opencv.core.TermCriteria;
import org.opencv.imgproc.Imgproc;

/** A board, counted by its inner corners. */
public record Chessboard(int columns, int rows) {
    /** The search is slow on large pictures, and no better. */
    private static final double MAX_SEARCH_SIDE_PIXELS = 1280;

    public static Chessboard parse(String text) {
        java.util.regex.Matcher size =
                Pattern.compile("(\\d{1,2})[xX\u00D7](\\d{1,2})").matcher(text);
        if (!size.matches() || Math.min(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2))) < 3) {
            throw new InputException(
                    "--board " + text + ": expected the inner corners as COLSxROWS, each from 3 to 99, such as 9x6");
        }
        return new Chessboard(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)));
    }

    /** The corners on the board itself, in squares. */
    MatOfPoint3f grid() {
        return new MatOfPoint3f(IntStream.range(0, rows)
                .boxed()
                .flatMap(row -> IntStream.range(0, columns).mapToObj(column -> new Point3(column, row, 0)))
                .toArray(Point3[]::new));
    }

    /** The corners in a picture that shows them all, in the order of the {@link #grid}. */
    Optional<List<Point>> find(Image image) {

        try (Mats mats = new Mats()) {
            Mat whole = Images.view(image, mats);
            double scale = Math.min(1, MAX_SEARCH_SIDE_PIXELS / Math.max(image.width(), image.height()));
            Mat small = mats.create();
            Imgproc.resize(whole, small, new Size(), scale, scale, Imgproc.INTER_AREA);
            MatOfPoint2f corners = mats.own(new MatOfPoint2f());
            int flags =
                    Calib3d.CALIB_CB_ADAPTIVE_THRESH | Calib3d.CALIB_CB_NORMALIZE_IMAGE | Calib3d.CALIB_CB_FAST_CHECK;
            if (!Calib3d.findChessboardCorners(small, new Size(columns, rows), corners, flags)) {
                return Optional.empty();
            }
            corners.convertTo(corners, -1, 1 / scale, 0.5 / scale - 0.5);
            double reach = Math.max(2, Math.floor(0.35 * narrowestSquare(corners.toList())));
            TermCriteria enough = new TermCriteria(TermCriteria.COUNT | TermCriteria.EPS, 40, 1e-3);
            Imgproc.cornerSubPix(whole, corners, new Size(reach, reach), new Size(-1, -1), enough);
            return Optional.of(corners.toList());
        }
    }

    private double narrowestSquare(List<Point> corners) {
        return IntStream.range(columns, corners.size())
                .filter(i -> i % columns > 0)
                .mapToDouble(i -> Math.min(
                        distance(corners.get(i), corners.get(i - 1)),
                        distance(corners.get(i), corners.get(i - columns))))
                .min()
                .orElseThrow();
    }

    static double distance(Point a, Point b) {
        return Math.hypot(a.x - b.x, a.y - b.y);
    }

    @Override
    public String toString() {
        return columns + "x" + rows;
    }
}
