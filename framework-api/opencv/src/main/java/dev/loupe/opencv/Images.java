package dev.loupe.opencv;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Reduces and masks images and frames. */
public final class Images {
    private Images() {}

    /** The mean of each block of pixels; what is left over at the right and the bottom is cut off. */
    public static Image reduce(Image image, int factor) {
        try (Mats mats = new Mats()) {
            return OpenCv.toImage(reduce(view(image, mats), factor, mats));
        }
    }

    /** The same for a frame with its colours. A block is masked if any of its pixels is. */
    public static Frame reduce(Frame frame, int factor) {
        return new Frame(
                frame.index(),
                frame.time(),
                reduce(frame.image(), factor),
                frame.mask().map(mask -> reduceMask(mask, factor)),
                frame.colour().map(photo -> () -> reducePhoto(photo.get(), factor)));
    }

    /** The frame with one more mask: what is black in either is hidden. */
    public static Frame masked(Frame frame, Image mask) {
        if (frame.mask().isEmpty()) {
            return frame.withMask(mask);
        }
        try (Mats mats = new Mats()) {
            Mat added = view(mask, mats);
            Mat both = mats.create();
            Core.min(added, view(frame.mask().get(), mats), both);
            return frame.withMask(OpenCv.toImage(both));
        }
    }

    /** Loads OpenCV, and gives a read-only view of an image that is valid until {@code mats} is closed. */
    public static Mat view(Image image, Mats mats) {
        OpenCv.load();
        return mats.own(OpenCv.view(mats.keep(image)));
    }

    private static Image reduceMask(Image mask, int factor) {
        try (Mats mats = new Mats()) {
            Mat whole = view(mask, mats);
            Mat hidden = mats.create();
            Imgproc.threshold(whole, hidden, 0, 255, Imgproc.THRESH_BINARY_INV);
            if (factor * factor > 255) {
                // In 8 bits, one pixel's share of the block could round to nothing.
                hidden.convertTo(hidden, CvType.CV_16U, 257);
            }
            reduce(hidden, factor, mats).convertTo(hidden, CvType.CV_8U);
            Imgproc.threshold(hidden, hidden, 0, 255, Imgproc.THRESH_BINARY_INV);
            return OpenCv.toImage(hidden);
        }
    }

    private static Photo reducePhoto(Photo photo, int factor) {
        try (Mats mats = new Mats()) {
            return OpenCv.toPhoto(reduce(mats.own(OpenCv.toMat(photo)), factor, mats));
        }
    }

    private static Mat reduce(Mat whole, int factor, Mats mats) {
        int width = whole.cols() / factor;
        int height = whole.rows() / factor;
        Mat blocks = mats.own(whole.submat(0, height * factor, 0, width * factor));
        Mat reduced = mats.create();
        Imgproc.resize(blocks, reduced, new Size(width, height), 0, 0, Imgproc.INTER_AREA);
        return reduced;
    }
}
