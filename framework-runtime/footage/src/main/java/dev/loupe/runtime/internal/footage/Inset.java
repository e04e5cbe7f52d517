package dev.loupe.runtime.internal.footage;

import dev.loupe.opencv.Mats;
import dev.loupe.runtime.internal.camera.Crop;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.imgproc.Imgproc;

/** Finds a picture inside a still surround, such as a player's window in a screen recording, or black bars. */
final class Inset {
    /** A thinner surround, as a share of the frame's side, moves the picture's middle too little to matter. */
    private static final double MIN_SURROUND_SHARE = 0.02;

    /** Along a side of a picture, this share of the pixels change. The rest may be sky. */
    private static final double MIN_CHANGING_SHARE = 0.5;

    /** How far compression smears a picture into its surround. */
    private static final int MAX_SMEAR_PIXELS = 8;

    private static final int MARGIN_PIXELS = 2;
    private static final int MIN_SIDE_PIXELS = 96;

    private Inset() {}

    /** One straight edge is not enough: a dashboard or a caption hides a part of a larger picture. */
    static Optional<Crop> find(Survey survey) {
        try (Mats mats = new Mats()) {
            Mat changed = survey.changed(mats);
            List<Point> outline = Pixels.largestOutline(changed, mats);
            if (outline.isEmpty()) {
                return Optional.empty();
            }
            Rect box = Imgproc.boundingRect(mats.own(new MatOfPoint(outline.toArray(Point[]::new))));
            Mat rows = mats.own(changed.rowRange(box.y, box.y + box.height));
            Mat columns = mats.own(changed.colRange(box.x, box.x + box.width));
            IntToDoubleFunction ofColumn = x -> Pixels.share(mats.own(rows.col(x)));
            IntToDoubleFunction ofRow = y -> Pixels.share(mats.own(columns.row(y)));
            int width = changed.cols();
            int height = changed.rows();
            int[] surround = {
                surround(box.x, width, ofColumn),
                surround(box.y, height, ofRow),
                surround(width - box.x - box.width, width, inset -> ofColumn.applyAsDouble(width - 1 - inset)),
                surround(height - box.y - box.height, height, inset -> ofRow.applyAsDouble(height - 1 - inset))
            };
            int factor = survey.factor();
            Crop crop = new Crop(
                    0,
                    factor * surround[0],
                    factor * surround[1],
                    factor * (width - surround[0] - surround[2]),
                    factor * (height - surround[1] - surround[3]),
                    0);
            boolean framed = Arrays.stream(surround).allMatch(side -> side >= 0)
                    && Arrays.stream(surround).filter(side -> side > 0).count() >= 2;
            return framed && Math.min(crop.width(), crop.height()) >= MIN_SIDE_PIXELS
                    ? Optional.of(crop)
                    : Optional.empty();
        }
    }

    /**
     * The surround's thickness on one side; 0 if there is none, and -1 if the picture's edge is not straight.
     *
     * @param outermost how far in the first pixel changes
     * @param changing the share that changes in the line so far in
     */
    private static int surround(int outermost, int side, IntToDoubleFunction changing) {
        if (outermost < MIN_SURROUND_SHARE * side) {
            return 0;
        }
        for (int inset = outermost; inset <= Math.min(side - 1, outermost + MAX_SMEAR_PIXELS); inset++) {
            if (changing.applyAsDouble(inset) >= MIN_CHANGING_SHARE) {
                return inset + MARGIN_PIXELS;
            }
        }
        return -1;
    }
}
